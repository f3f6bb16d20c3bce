package flags

import (
	"slices"
	"strconv"
	"strings"
)

// A foreign option is one of clingo's that is not in the table.
type foreign struct {
	name, short string
	takes       arity
	// ignored is set if it only tunes clingo's search. Otherwise it is refused.
	ignored bool
	// words may start its value, beside numbers and "no". They keep it from taking a file for its value.
	words []string
}

type arity uint8

const (
	noValue arity = iota
	optionalValue
	requiredValue
)

// foreigners returns the options of clingo 5.8, and a few of earlier versions, that are ignored or refused.
//
// Each is written as name, or name= if it needs a value, or name? if it may have one.
// A short form comes after a slash, and the words for its value after the sign.
func foreigners() []foreign {
	const ignored = `
		acyc-prop? backprop berk-huang block-restarts= configuration=auto,frumpy,jumpy,tweety,handy,crafty,trendy,many
		contraction= counter-restarts= del-cfl=f,l,x,+,*,fixed,luby,add del-estimate? del-glue= del-grow= del-init= del-max= del-on-restart=
		deletion/d=basic,sort,ipsort,ipheap distribute=all,short,conflict,loop dlp-old-map
		eq= eq-dfs fast-exit forget-on-step=varscores,signs,lemmascores,lemmas global-restarts=
		init-moms init-watches=rnd,first,least integrate=all,unsat,gp,active
		learn-explicit local-restarts lookahead?atom,body,hybrid loops=common,distinct,shared nant no-gamma no-lookback
		opt-heuristic=sign,model opt-strategy=bb,usc opt-usc-shrink=lin,inv,bin,rgs,exp,min otfs? partial-check? rand-prob=
		reset-restarts=repeat,disable restart-on-model restarts/r=d,f,l,x,+,*,fixed,luby,add reverse-arcs? sat-prepro?yes save-progress?
		score-other=auto,loop,all score-res=auto,min,set,multiset share=auto,problem,learnt,all shuffle=
		sign-def-disj=asp,pos,neg,rnd sign-fix single-shot strengthen=local,recursive tester=
		trans-ext=all,choice,card,weight,scc,integ,dynamic update-act update-lbd=less,glucose,pseudo update-mode=propagate,conflict
		vsids-acids vsids-progress=`
	const refused = `
		compute= hcc-out= imax= imin= istop= lemma-in= lemma-out= lemma-out-dom= lemma-out-lbd= lemma-out-max= lemma-out-txt
		no-ufs-check opt-bound= opt-sat parse-ext parse-maxsat print-portfolio supp-models`
	var options []foreign
	for _, entry := range strings.Fields(ignored) {
		options = append(options, newForeign(entry, true))
	}
	for _, entry := range strings.Fields(refused) {
		options = append(options, newForeign(entry, false))
	}
	return options
}

func newForeign(entry string, ignored bool) foreign {
	f := foreign{ignored: ignored}
	if at := strings.IndexAny(entry, "=?"); at >= 0 {
		f.takes = map[byte]arity{'=': requiredValue, '?': optionalValue}[entry[at]]
		entry, f.words = entry[:at], strings.FieldsFunc(entry[at+1:], func(r rune) bool { return r == ',' })
	}
	f.name, f.short, _ = strings.Cut(entry, "/")
	return f
}

// check says whether a value of an ignored option is one that can be ignored.
func (f foreign) check(value string) error {
	word := strings.ToLower(strings.TrimSpace(first(value)))
	switch {
	case f.name == "tester": // its value is a command line, for a solver that aspjit does not have
		return nil
	case isNo(word) || isNumeric(word) || slices.Contains(f.words, word):
		return nil
	case f.name == "configuration":
		return errUnsupported // a file of options can hold any of them
	case len(f.words) == 0:
		return want("a number")
	}
	return want("a number or one of " + strings.Join(f.words, ", "))
}

func isNumeric(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return err == nil || word == "umax"
}
