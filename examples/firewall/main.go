// Firewall finds the hosts that the internet can reach, also by way of other hosts.
// The rules leave addresses and lists of ports to Go functions:
//
//	go run ./examples/firewall
package main

import (
	"context"
	"fmt"
	"log"
	"net/netip"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit"
)

const rules = `
host(internet,"203.0.113.9";  web,"10.0.1.10";  api,"10.0.2.20";  database,"10.0.3.30";  backup,"10.0.4.40").
listens(web,443;  api,8080;  database,5432;  backup,22).

% allow(From,To,Ports)
allow("0.0.0.0/0",   "10.0.1.0/24", "80,443").
allow("10.0.1.0/24", "10.0.2.0/23", "5432,8080").
allow("10.0.0.0/16", "10.0.4.0/24", "873").

in(H,Net)    :- host(H,Address), Net = @networks(Address).
connect(G,H) :- allow(From,To,Ports), in(G,From), in(H,To), listens(H,@ports(Ports)).
exposed(H)   :- connect(internet,H).
exposed(H)   :- exposed(G), connect(G,H).
`

// networks returns every network that contains an address.
func networks(_ context.Context, args ...aspjit.Term) ([]aspjit.Term, error) {
	address, err := netip.ParseAddr(args[0].Text())
	if err != nil {
		return nil, err
	}
	var all []aspjit.Term
	for bits := range address.BitLen() + 1 {
		all = append(all, aspjit.String(netip.PrefixFrom(address, bits).Masked().String()))
	}
	return all, nil
}

// ports returns the numbers in a list such as "80,443".
func ports(_ context.Context, args ...aspjit.Term) ([]aspjit.Term, error) {
	var all []aspjit.Term
	for text := range strings.SplitSeq(args[0].Text(), ",") {
		port, err := strconv.Atoi(text)
		if err != nil {
			return nil, err
		}
		all = append(all, aspjit.Int(port))
	}
	return all, nil
}

func main() {
	ctx := context.Background()
	compiler := aspjit.Compiler{Functions: map[string]aspjit.Function{"networks": networks, "ports": ports}}
	program, err := compiler.Compile(ctx, aspjit.Source{Name: "firewall.lp", Data: []byte(rules)})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Eval(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Of("exposed", 1))
}
