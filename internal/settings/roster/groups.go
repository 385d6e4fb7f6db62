package roster

import (
	"fmt"
	"strconv"
	"strings"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
)

var groupIndex = plain(
	func(cell string) (*int, error) { index, err := readInteger(cell); return &index, err },
	func(index *int) string { return fmt.Sprintf("%02d", *index) },
)

// membership is 01=sales, or 01=sales:no-incoming for barring within the group.
var membership = plain(readMembership, func(m telephony.Membership) string {
	text := fmt.Sprintf("%02d=%s", m.Index, m.Group)
	if m.Barred != "" {
		text += ":no-" + string(m.Barred)
	}
	return text
})

func readMembership(text string) (telephony.Membership, error) {
	key, rest, _ := strings.Cut(strings.ToLower(text), "=")
	group, option, _ := strings.Cut(rest, ":")
	index, err := strconv.Atoi(key)
	barred, known := map[string]telephony.Direction{"": "", "no-incoming": telephony.Incoming, "no-outgoing": telephony.Outgoing}[option]
	if err != nil || group == "" || !known {
		return telephony.Membership{}, fault.New("%q não é um grupo como 01=vendas ou 02=direcao:no-incoming", "%q is not a group such as 01=sales or 02=board:no-incoming", text)
	}
	return telephony.Membership{Index: index, Group: telephony.GroupName(group), Barred: barred}, nil
}

var groupAccess = &column{
	name: "cug_access", read: readGroupAccess, write: writeGroupAccess,
	inheritance: &inheritance{
		optOut:  none,
		isEmpty: func(s *subscriber) bool { return !s.Groups.OutgoingAccess && !s.Groups.IncomingAccess },
		copy: func(to, from *subscriber) {
			to.Groups.OutgoingAccess, to.Groups.IncomingAccess = from.Groups.OutgoingAccess, from.Groups.IncomingAccess
		},
	},
}

func readGroupAccess(_ *telephony.Site, s *subscriber, cell string) error {
	s.Groups.OutgoingAccess, s.Groups.IncomingAccess = false, false
	for word := range strings.FieldsSeq(strings.ToLower(cell)) {
		switch telephony.Direction(word) {
		case telephony.Outgoing:
			s.Groups.OutgoingAccess = true
		case telephony.Incoming:
			s.Groups.IncomingAccess = true
		default:
			return fault.New("%q não é outgoing nem incoming", "%q is not outgoing or incoming", word)
		}
	}
	return nil
}

func writeGroupAccess(s *subscriber) string {
	var words []string
	if s.Groups.OutgoingAccess {
		words = append(words, string(telephony.Outgoing))
	}
	if s.Groups.IncomingAccess {
		words = append(words, string(telephony.Incoming))
	}
	return strings.Join(words, " ")
}
