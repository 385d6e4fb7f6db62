package asterisk

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Assignment gives a channel's variable or function a value, as Set() does.
type Assignment struct{ Name, Value string }

// IsFunction tells a dialplan function from a variable.
func (a Assignment) IsFunction() bool { return strings.HasSuffix(a.Name, ")") }

// ChannelSetup makes the assignments that tell the site's dialplan
// about a call. It serves ARI and FastAGI alike.
type ChannelSetup struct {
	Site *telephony.Site
	// Domain is the host in Diversion headers.
	Domain string
	// Endpoints is nil where ARI cannot be reached. No leg then gets a subscriber's variables.
	Endpoints EndpointReader
}

// WithoutTransferKeys keeps a channel's party from the keys that the site's
// Dial() gives its callers, with which they could dial in the site's own context.
var WithoutTransferKeys = []Assignment{{Name: "FEATUREMAP(blindxfer)"}, {Name: "FEATUREMAP(atxfer)"}}

// ForDial is for the channel that enters the site's dialplan as a new call. Caller
// is the account by which the call came, and current is Dialplan.Current.
func (s ChannelSetup) ForDial(ctx context.Context, dial switchboard.Dial, caller telephony.Phone, current bool) (steps []Assignment, err error) {
	if dial.Payer != nil && s.Endpoints != nil {
		if steps, err = actingAs(ctx, s.Endpoints, dial.Payer, caller); err != nil {
			return nil, err
		}
	}
	id := dial.Caller
	if dial.Payer != nil && dial.Outside && current && s.Site.LeavesCalls() {
		// The site's outbound rules know a subscriber by their extension.
		id.Number, id.Name = dial.Payer.Number, dial.Payer.Name
	}
	presentation := "allowed"
	if id.Hidden() {
		presentation = Prohibited
	}
	steps = append(steps,
		Assignment{"CALLERID(name)", id.Name}, Assignment{"CALLERID(num)", string(id.Number)}, Assignment{"CALLERID(ANI-num)", string(id.Number)},
		Assignment{"CALLERID(pres)", presentation}, Assignment{"__TELEFONISTA_ATTEMPT", signalling.Pack(dial.Attempt)})
	steps = append(steps, s.diverting(dial.Attempt, dial.Diversions)...)
	if !dial.Outside {
		return append(steps, Assignment{Name: shownVariable}), nil
	}
	return append(steps, presenting(dial.Attempt, dial.Caller)...), nil
}

const (
	// Prohibited is the presentation of a withheld number.
	Prohibited        = "prohib_passed_screen"
	diversionVariable = "__TELEFONISTA_DIVERSION"
	shownVariable     = "__TELEFONISTA_SHOWN"
	// marked stands before a text that may be empty, so that the dialplan can
	// tell that there is one without reading it.
	marked = "+"
)

var redirectingReasons = map[telephony.Condition]string{
	telephony.Always: "cfu", telephony.WhenBusy: "cfb", telephony.WhenNoReply: "cfnr",
	telephony.WhenUnreachable: "unavailable", telephony.Deflected: "deflection",
}

func (s ChannelSetup) diverting(attempt telephony.Attempt, diversions []telephony.Diversion) []Assignment {
	if len(diversions) == 0 {
		return []Assignment{{Name: diversionVariable}}
	}
	first, last := diversions[0], diversions[len(diversions)-1]
	return []Assignment{
		{diversionVariable, signalling.FormatDiversion(diversions, s.Domain)},
		{"REDIRECTING(orig-num,i)", string(first.By.Shown())},
		{"REDIRECTING(from-name,i)", ""},
		{"REDIRECTING(from-num,i)", ShownNumber(last.By.Shown())},
		{"REDIRECTING(reason,i)", cmp.Or(redirectingReasons[last.Reason], "unknown")},
		{"REDIRECTING(count,i)", strconv.Itoa(attempt.DiversionCount())},
	}
}

// presenting sets the caller ID that the generated dialplan sends to the trunk, after
// the site's own rules. A subscriber without a public number keeps what those rules chose.
func presenting(attempt telephony.Attempt, shown telephony.Party) []Assignment {
	if shown.Subscriber {
		shown.Number = shown.Public
	}
	steps := []Assignment{{shownVariable, marked + string(shown.Number)}}
	if payer := attempt.Payer(); payer != nil {
		steps = append(steps, Assignment{shownVariable + "_NAME", marked + shown.Name}, Assignment{shownVariable + "_NEVER", string(payer.Number)})
	}
	if shown.Hidden() {
		steps = append(steps, Assignment{shownVariable + "_PRES", Prohibited})
	}
	return steps
}

// ForHandBack is for the caller's own channel, whose caller ID has the given name.
// For an ordinary call inside the site it is nothing.
func (s ChannelSetup) ForHandBack(back switchboard.HandBack, name string) (steps []Assignment) {
	v := back.Verdict
	attempt, sentOn := v.Attempt, v.Attempt.Payer() != nil
	if attempt.Caller.Hidden() && (sentOn || attempt.Caller.Subscriber) {
		steps = append(steps, Assignment{"CALLERID(pres)", Prohibited})
	}
	if shown, _ := s.Site.Presented(v); v.Outside && shown.Public != "" {
		steps = append(steps, presenting(attempt, shown)...)
	} else if sentOn {
		steps = append(steps, Assignment{Name: shownVariable})
	}
	if sentOn {
		steps = append(steps, s.diverting(attempt, telephony.Released(attempt.Diversions))...)
	}
	if sentOn && attempt.Caller.Outside {
		steps = append(steps, WithoutTransferKeys...)
	}
	if v.Action == telephony.TakeMessage {
		return append(steps, Assignment{"TELEFONISTA_CAUSE", strconv.Itoa(int(v.Cause))})
	}
	return append(steps, texts(back, name)...)
}

// texts are shown while the call rings. The routine gives the caller their name back.
func texts(back switchboard.HandBack, name string) (steps []Assignment) {
	if back.Label != "" {
		steps = append(steps, Assignment{"TELEFONISTA_NAME", marked + name}, Assignment{"CALLERID(name)", strings.TrimSpace(back.Label + " " + name)})
	}
	if back.Sees != (switchboard.Display{}) {
		steps = append(steps, Assignment{"TELEFONISTA_SEES", marked + ConnectedLine(back.Sees)}, Assignment{"CONNECTEDLINE(all,i)", ConnectedLine(back.Sees)})
	}
	if steps == nil {
		return nil
	}
	return append(steps, Assignment{"CONNECTED_LINE_SEND_SUB", "telefonista-connected,s,1"})
}

// ConnectedLine formats CONNECTEDLINE(all), with no quote in its name that could end it early.
func ConnectedLine(display switchboard.Display) string {
	return `"` + telephony.CleanName(display.Name) + `" <` + ShownNumber(display.Number) + ">"
}

// ShownNumber is never empty: without a number Asterisk sends no name either.
func ShownNumber(number telephony.Number) string { return cmp.Or(string(number), "anonymous") }

// Timeout makes Asterisk end a channel after a time.
func Timeout(after time.Duration) Assignment {
	return Assignment{"TIMEOUT(absolute)", strconv.FormatFloat(after.Seconds(), 'f', 3, 64)}
}
