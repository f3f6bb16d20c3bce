package examples

import (
	"os"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/asptest"
)

// This is how to test a policy of your own: small sets of facts, and what must or must not follow from them.
func TestAccessPolicy(t *testing.T) {
	policy, err := aspjit.CompileFS(t.Context(), os.DirFS("."), "access.lp")
	if err != nil {
		t.Fatal(err)
	}
	t.Run("roles are inherited upwards only", func(t *testing.T) {
		facts := aspjit.Text(`member(1,"director"). member(2,"manager").`)
		asptest.Derives(t, policy, facts, "may(1,approve,payment)", "may(1,read,handbook)")
		asptest.DoesNotDerive(t, policy, facts, "may(2,read,ledger)")
	})
	t.Run("a suspended account may do nothing", func(t *testing.T) {
		asptest.DoesNotDerive(t, policy, aspjit.Text(`member(1,"clerk"). suspended(1).`), "may(1,create,payment)", "may(1,read,handbook)")
	})
	t.Run("a clerk cannot also be a director", func(t *testing.T) {
		asptest.Violates(t, policy, aspjit.Text(`member(1,"clerk"). member(1,"director").`), "may(A,approve,payment)")
	})
	t.Run("today's members keep duties apart", func(t *testing.T) {
		members, err := os.ReadFile("data/members.csv")
		if err != nil {
			t.Fatal(err)
		}
		asptest.Derives(t, policy, aspjit.Table{Predicate: "member", Data: members}, `may("0057",read,ledger)`)
	})
}
