package access_test

import (
	"errors"
	"testing"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
	"telefonista/redisstate"
)

const password = "a long password"

var (
	ana   = access.Identity{Name: "ana", Role: access.Subscriber, Subscriber: "201"}
	rui   = access.Identity{Name: "rui", Role: access.Subscriber, Subscriber: "202"}
	staff = access.Identity{Name: "staff", Role: access.Attendant, Subscriber: "201"}
)

// rig is a keeper on a real Redis, with accounts whose passwords are quick to check.
type rig struct {
	*testing.T
	access.Keeper
}

func open(t *testing.T) rig {
	t.Helper()
	l, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	config := settings.DefaultRedis()
	config.Address = l.RedisAddress().String()
	store := redisstate.New(config.ForBulk())
	r := rig{t, access.New(store)}
	t.Cleanup(func() { r.must(errors.Join(store.Close(), l.Close())) })
	for _, who := range []access.Identity{ana, rui, staff} {
		r.must(r.SetQuickAccount(t.Context(), who, password))
	}
	return r
}

func (r rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r rig) session(who access.Identity) access.Session {
	r.Helper()
	session, err := r.StartSession(r.Context(), who)
	r.must(err)
	return session
}

func (r rig) token(who access.Identity) string {
	r.Helper()
	secret, err := r.Issue(r.Context(), who)
	r.must(err)
	return secret
}

var nobody access.Identity

func (r rig) expect(what, secret string, want access.Identity) {
	r.Helper()
	token, err := r.Identify(r.Context(), secret)
	if r.must(err); token == nil {
		token = &access.Token{}
	}
	if token.Identity != want {
		r.Errorf("%s is %v's, want %v's", what, token.Identity, want)
	}
}

func TestSessionsExpireAndTokensDoNot(t *testing.T) {
	r := open(t)
	session, token := r.session(ana).Secret, r.token(ana)
	r.must(r.Age(t.Context(), session, 12*time.Hour-time.Minute))
	r.expect("a session in its last minute", session, ana)
	r.must(r.Age(t.Context(), session, 2*time.Minute))
	r.expect("a session after it", session, nobody)
	r.must(r.Age(t.Context(), token, 1000*time.Hour))
	r.session(rui)
	r.expect("an old token", token, ana)
	r.expect("a token's id", access.ID(token), nobody)
	if err := r.Revoke(t.Context(), access.ID(session)); !errors.Is(err, access.ErrUnknown) {
		t.Errorf("a sign-in has not cleared the expired session: %v", err)
	}
	if tokens, err := r.Tokens(t.Context()); len(tokens) != 1 {
		t.Errorf("the tokens are %v (error %v)", tokens, err)
	}
}

func TestTooManySessionsEndTheAccountsOldest(t *testing.T) {
	r := open(t)
	others, token, first, second := r.session(rui).Secret, r.token(ana), r.session(ana).Secret, r.session(ana).Secret
	for range access.MaxSessions - 2 {
		r.session(ana)
	}
	r.expect("the first session, at the limit", first, ana)
	r.session(ana)
	r.expect("the first session, past it", first, nobody)
	r.expect("the second", second, ana)
	r.expect("the token", token, ana)
	r.expect("another account's", others, rui)
}

func TestNewPasswordEndsSessionsAndMarks(t *testing.T) {
	r := open(t)
	session, others, token := r.session(ana), r.session(rui), r.token(ana)
	if !r.HasMark(t.Context(), "ana", session.Mark) || r.HasMark(t.Context(), "ana", others.Mark) || r.HasMark(t.Context(), "none", "") {
		t.Error("a mark is not its account's alone")
	}
	if err := r.SetAccount(t.Context(), ana, "ççççççççç"); err == nil {
		t.Error("nine characters pass as a password")
	}
	r.expect("the session", session.Secret, ana)
	r.must(r.SetAccount(t.Context(), ana, "0123456789"))
	r.expect("the session, afterwards", session.Secret, nobody)
	r.expect("another account's", others.Secret, rui)
	r.expect("a token of that name", token, ana)
	if r.HasMark(t.Context(), "ana", session.Mark) {
		t.Error("the mark outlives the password")
	}
}

func TestOnlyTheAccountsPasswordIsRight(t *testing.T) {
	r := open(t)
	for _, test := range []struct {
		name, password string
		right          bool
	}{{"ana", password, true}, {"ana", password + " ", false}, {"ana", "", false}, {"none", "", false}} {
		if who, err := r.Verify(t.Context(), test.name, test.password); err != nil || (who != nil) != test.right || test.right && *who != ana {
			t.Errorf("%s with %q is %v (error %v)", test.name, test.password, who, err)
		}
	}
}

func TestDeletedAccountHasNoSession(t *testing.T) {
	r := open(t)
	session := r.session(ana).Secret
	r.expect("the session", session, ana)
	r.must(r.DeleteAccount(t.Context(), "ana"))
	r.expect("the session, afterwards", session, nobody)
	if _, err := r.StartSession(t.Context(), ana); !errors.Is(err, access.ErrUnknown) {
		t.Errorf("starting another: %v", err)
	}
}

func TestNoRightPassesToANumbersNextOwner(t *testing.T) {
	r := open(t)
	own, others, attendants := r.token(ana), r.token(rui), r.session(staff).Secret
	r.expect("the attendant's session", attendants, staff)
	r.must(r.Forget(t.Context(), "201"))
	numberless := access.Identity{Name: "staff", Role: access.Attendant}
	r.expect("the subscriber's token", own, nobody)
	r.expect("another's token", others, rui)
	r.expect("the attendant's session", attendants, numberless)
	if accounts, err := r.Accounts(t.Context()); len(accounts) != 2 || accounts[0] != rui || accounts[1] != numberless {
		t.Errorf("the accounts are %v (error %v)", accounts, err)
	}
}

func TestBadIdentityNamesItsField(t *testing.T) {
	for field, who := range map[string]access.Identity{"name": {Name: "a b", Role: access.Attendant}, "role": {Name: "ana", Role: "root"}, "subscriber": {Name: "ana", Role: access.Subscriber}} {
		_, issueErr := access.Keeper{}.Issue(t.Context(), who)
		for _, err := range []error{issueErr, access.Keeper{}.SetAccount(t.Context(), who, password)} {
			if fault, ok := errors.AsType[*telephony.FieldError](err); !ok || fault.Field != field {
				t.Errorf("%v: %v", who, err)
			}
		}
	}
}
