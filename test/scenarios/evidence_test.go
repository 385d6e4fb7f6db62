package scenarios

import (
	"slices"
	"strings"
	"testing"

	"telefonista/test/office"
)

const trunkChannel = "PJSIP/trunk"

// audit checks what calls have left in a site's recordings and call records.
type audit struct {
	t *testing.T
	office.Evidence
}

func (o siteOffice) audit(t *testing.T) audit {
	t.Helper()
	return audit{t, o.Evidence()}
}

func (a audit) fail(want string, args ...any) {
	a.t.Helper()
	a.t.Errorf("want "+want+", but there are:\n%s%s", append(args, office.Lines(a.Records), office.Lines(a.Recordings))...)
}

func (a audit) rows(keep func(office.CallRecord) bool) []office.CallRecord {
	return slices.DeleteFunc(slices.Clone(a.Records), func(r office.CallRecord) bool { return !keep(r) })
}

// billable is a row for an answered call out through the trunk.
func billable(r office.CallRecord) bool { return r.Answered() && r.DestinationChannel == trunkChannel }

// recorded expects a recording that has the voices of all these phones.
func (a audit) recorded(phones ...string) audit {
	a.t.Helper()
	if !slices.ContainsFunc(a.Recordings, func(r office.RecordedCall) bool {
		return !slices.ContainsFunc(phones, func(phone string) bool { return !slices.Contains(r.Voices, phone) })
	}) {
		a.fail("a recording of %q", phones)
	}
	return a
}

// billedOnce expects one billable row, for a call to a number on an account.
func (a audit) billedOnce(account, number string) audit {
	a.t.Helper()
	if rows := a.rows(billable); len(rows) != 1 || rows[0].Account != account || rows[0].Destination != number {
		a.fail("one answered row through the trunk, to %s on %s", number, account)
	}
	return a
}

// billedInParts is billedOnce for a call whose record may be split, so long as no second is in two parts.
func (a audit) billedInParts(account, number string) audit {
	a.t.Helper()
	rows := a.rows(billable)
	if len(rows) == 0 || slices.ContainsFunc(rows, func(r office.CallRecord) bool { return r.Account != account || r.Destination != number }) {
		a.fail("all answered rows through the trunk to be to %s on %s", number, account)
	}
	slices.SortFunc(rows, func(a, b office.CallRecord) int {
		return a.Answer.Add(a.End.Sub(a.Answer) / 2).Compare(b.Answer.Add(b.End.Sub(b.Answer) / 2))
	})
	for i := 1; i < len(rows); i++ {
		if rows[i].Answer.Before(rows[i-1].End) {
			a.fail("no time billed twice")
		}
	}
	return a
}

func (a audit) notBilled() {
	a.t.Helper()
	if len(a.rows(func(r office.CallRecord) bool { return r.DestinationChannel == trunkChannel })) > 0 {
		a.fail("no row through the trunk")
	}
}

// logged expects that an endpoint's call has an answered row, and that all its rows keep its account code and one of the numbers.
func (a audit) logged(endpoint, account string, numbers ...string) audit {
	a.t.Helper()
	rows := a.rows(func(r office.CallRecord) bool { return r.Channel == "PJSIP/"+endpoint && r.Destination != "h" })
	if !slices.ContainsFunc(rows, office.CallRecord.Answered) || slices.ContainsFunc(rows, func(r office.CallRecord) bool {
		return r.Account != account || !slices.Contains(numbers, r.Destination)
	}) {
		a.fail("the rows of %s to be answered, to %q and on %s", endpoint, numbers, account)
	}
	return a
}

// ranHangupExtension expects what the site's h writes, once for an endpoint's channel.
func (a audit) ranHangupExtension(endpoint string) audit {
	a.t.Helper()
	if len(a.rows(func(r office.CallRecord) bool {
		return r.Channel == "PJSIP/"+endpoint && r.Destination == "h" && strings.Contains(r.UserField, "cause")
	})) != 1 {
		a.fail("one row from the extension h for %s", endpoint)
	}
	return a
}
