package telephony

import (
	"errors"
	"testing"
)

func TestJoiningTwoOutsidersNeedsTheRight(t *testing.T) {
	outsider, colleague := Party{Number: "221234567", Outside: true}, Party{Number: "202", Subscriber: true}
	for _, test := range []struct {
		right         bool
		party, target Party
		joined        bool
	}{
		{false, outsider, Party{Number: mobile, Outside: true}, false},
		{true, outsider, Party{Number: mobile, Outside: true}, true},
		{false, outsider, colleague, true},
		{false, colleague, Party{Number: mobile, Outside: true}, true},
	} {
		w := newWorld(t)
		by := w.subscribers["201"]
		by.JoinsOutside = test.right
		if err := MayJoin(w, by, Voice, test.party, test.target); errors.Is(err, ErrBothOutside) == test.joined {
			t.Errorf("%+v: joining gives %v", test, err)
		}
		if v := w.Transfer(w, by, test.party, Request{Target: string(test.target.Number), Basic: Voice}); v.Connects() != test.joined {
			t.Errorf("%+v: on a transfer %s", test, v.Result())
		}
	}
}
