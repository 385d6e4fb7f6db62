package roster

import (
	"bytes"
	"fmt"
	"slices"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
)

// An outcome lists this many subscribers, and this many characters of a value.
const (
	maxListed    = 200
	longestValue = 200
)

// Summary counts what an import did.
type Summary struct {
	Added     int `json:"added"`
	Changed   int `json:"changed"`
	Unchanged int `json:"unchanged"`
}

func (s Summary) String() string {
	return fmt.Sprintf("%d added, %d changed, %d unchanged", s.Added, s.Changed, s.Unchanged)
}

// Outcome is what an import changes, and for whom.
type Outcome struct {
	Summary
	Changes  []SubscriberChange `json:"changes,omitempty" doc:"The changed subscribers and then the added ones, up to 200 in all"`
	Unlisted int                `json:"unlisted,omitempty" doc:"How many more are changed or added"`

	additions []SubscriberChange
}

// SubscriberChange is what an import changes for one subscriber.
type SubscriberChange struct {
	Number  telephony.Number `json:"number"`
	Name    string           `json:"name,omitempty"`
	Added   bool             `json:"added,omitempty"`
	Columns []ColumnChange   `json:"columns,omitempty"`
}

// ColumnChange has values as an export spells them. A PIN is stars.
type ColumnChange struct {
	Column telephony.Column `json:"column"`
	Old    string           `json:"old"`
	New    string           `json:"new"`
}

func (o *Outcome) added(s *subscriber) {
	if o.Added++; o.Added <= maxListed {
		o.additions = append(o.additions, SubscriberChange{s.Number, s.Name, true, differences(telephony.NewSubscriber(s.Number), s)})
	}
}

func (o *Outcome) changed(before, after *subscriber) {
	if o.Changed++; o.Changed <= maxListed {
		o.Changes = append(o.Changes, SubscriberChange{after.Number, after.Name, false, differences(before, after)})
	}
}

// cutShort lists additions last, as they overwrite nothing.
func (o *Outcome) cutShort() {
	all := slices.Concat(o.Changes, o.additions)
	o.Changes, o.additions = all[:min(len(all), maxListed)], nil
	o.Unlisted = o.Added + o.Changed - len(o.Changes)
}

func differences(before, after *subscriber) (changes []ColumnChange) {
	for _, c := range columns {
		if c.name == pinColumn && !bytes.Equal(before.PIN.Hash, after.PIN.Hash) {
			changes = append(changes, ColumnChange{pinColumn, stars(before.PIN), stars(after.PIN)})
		} else if was, is := c.cell(before), c.cell(after); was != is {
			changes = append(changes, ColumnChange{telephony.Column(c.name), fault.Shortened(was, longestValue), fault.Shortened(is, longestValue)})
		}
	}
	return changes
}

func stars(pin telephony.PIN) string {
	if pin.Hash == nil {
		return ""
	}
	return telephony.Secret("").String()
}
