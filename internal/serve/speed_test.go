package serve

import (
	"fmt"
	"testing"
)

func BenchmarkAnswers(b *testing.B) {
	for name, c := range map[string]struct {
		show  string
		whole bool
	}{"shown": {}, "whole": {"#show p/2.", true}} {
		b.Run(name, func(b *testing.B) {
			s := New(Host{Send: func([]byte, bool) {}})
			program := "d(1..30). { p(X,a) : d(X) }. q(X) :- p(X,a). " + c.show
			s.Receive(fmt.Appendf(nil, `{"id":1,"op":"open","hidden":true,"sources":[{"text":%q}]}`, program))
			s.Receive(fmt.Appendf(nil, `{"id":2,"op":"solve","limit":%d,"whole":%t}`, b.N, c.whole))
			s.Close()
			s.Run(b.Context())
		})
	}
}
