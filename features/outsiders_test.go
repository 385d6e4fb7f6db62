package features

import (
	"errors"
	"testing"

	"telefonista/internal/telephony"
)

func TestJoiningTwoOutsidersNeedsTheRight(t *testing.T) {
	outsider, colleague := telephony.Party{Number: "221234567", Outside: true}, telephony.Party{Number: "202", Subscriber: true}
	for _, test := range []struct {
		right         bool
		party, target telephony.Party
		joined        bool
	}{
		{false, outsider, telephony.Party{Number: mobile, Outside: true}, false},
		{true, outsider, telephony.Party{Number: mobile, Outside: true}, true},
		{false, outsider, colleague, true},
		{false, colleague, telephony.Party{Number: mobile, Outside: true}, true},
	} {
		w := newWorld(t)
		by := w.subscribers["201"]
		by.JoinsOutside = test.right
		if err := w.MayJoin(w, by, telephony.Voice, test.party, test.target); errors.Is(err, telephony.ErrBothOutside) == test.joined {
			t.Errorf("%+v: joining gives %v", test, err)
		}
		if v := w.Transfer(w, by, test.party, telephony.Request{Target: string(test.target.Number), Basic: telephony.Voice}); v.Connects() != test.joined {
			t.Errorf("%+v: on a transfer %s", test, v.Result())
		}
	}
}
