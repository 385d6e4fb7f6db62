package scenarios

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

const (
	active    = "FACILIDADE ATIVA"
	notActive = "FACILIDADE NÃO ATIVA"
)

var shortGuard = office.Settings("timers: {idle_guard: 1s}")

// queue finds a subscriber busy, and then dials *17#.
func queue(o *office.Office, caller, dialled, text string) {
	o.Phone(caller).Dial(dialled).Refused(486, 17)
	set(o, caller, "*17#", text)
}

func TestThreeCallersCompleteInOrder(t *testing.T) {
	o := open(t, shortGuard)
	set(o, "201", "*17#", notActive)
	busy, _ := talk(o, "202", "206")
	queue(o, "203", "202", active)
	queue(o, "201", "#31#202", active)
	queue(o, "204", "202", active)
	set(o, "204", "*17#", notActive)
	set(o, "204", "*#17#", "LISTA DE ESPERA *202*")

	for _, caller := range []string{"203", "201", "204"} {
		busy.Hangup()
		recall := o.Phone(caller).Rings().Showing("RECHAMADA 202")
		o.Phone("205").Dial("202").Refused(486, 17) // kept for the recall
		busy = answer(o, recall.Answer(), caller, "202")
		if caller == "201" {
			conceals(t, busy, "201", "Conceição")
		}
	}
	set(o, "204", "#17#", "LISTA DE ESPERA VAZIA")
}

func TestCompletionKeyedInTheFailedCall(t *testing.T) {
	o := open(t, shortGuard, wholeAnnouncements)
	// The PBX alone carries this call.
	busy := o.Phone("206").Dial("*55202")
	answer(o, busy, "206", "202")
	o.Phone("201").Dial("202").Shows("OCUPADO").Says(spoken(notice.Busy)...).Key("*17#").Refused(486, 17).Shows(active)
	o.Phone("201").StaysQuietFor(1500 * time.Millisecond)
	busy.Hangup()
	answer(o, o.Phone("201").Rings().Answer(), "201", "202")
}

func TestCompletionOnNoReply(t *testing.T) {
	o := open(t, carried, shortGuard, wholeAnnouncements)
	call := o.Phone("201").Dial("202")
	ringing := o.Phone("202").Rings()
	call.Key("*18#").Says(spoken(notice.Active)...).KeepsRinging().Hangup()
	ringing.Ends()
	o.Phone("201").StaysQuietFor(2 * time.Second)

	activity, _ := talk(o, "202", "203")
	activity.Hangup()
	answer(o, o.Phone("201").Rings().Showing("RECHAMADA 202").Answer(), "201", "202")
}

func TestASixthRequest(t *testing.T) {
	o := open(t, office.Subscribers("number\n201\n202\n203\n204\n205\n206\n207"))
	o.Phone("207").Dial("*28#").StaysUp()
	for _, caller := range []string{"201", "202", "203", "204", "205"} {
		queue(o, caller, "207", active)
	}
	queue(o, "206", "207", "LISTA DE ESPERA CHEIA")
	set(o, "206", "*#17#", "LISTA DE ESPERA VAZIA")
	set(o, "205", "#17#", "ENTRADA APAGADA DA LISTA DE ESPERA")
	queue(o, "206", "207", active)
}

// Field case 14.
func TestDestinationFreedDuringARestart(t *testing.T) {
	o := open(t, shortGuard)
	busy, other := talk(o, "202", "206")
	queue(o, "201", "202", active)
	o.Lab().Server.Kill()
	busy.Hangup()
	o.Start(o.Lab().Server)
	other.Ends()
	answer(o, o.Phone("201").Rings().Answer(), "201", "202").Hangup()
	o.Phone("201").StaysQuietFor(2 * time.Second)
}

// dueAt brings an alarm of 07:05 forward.
func dueAt(at time.Time) func(*telephony.Subscriber) {
	return func(s *telephony.Subscriber) { s.Alarm = &telephony.Alarm{Hour: 7, Minute: 5, At: at, Due: at} }
}

func TestWakeUpRingsShowsAndSpeaks(t *testing.T) {
	o := open(t, wholeAnnouncements)
	set(o, "202", "*16*25*00#", notActive)
	set(o, "202", "*#16#", "INATIVO")
	quiet(o, "202")
	quiet(o, "203")
	forward(o, "202", "*21*203#")

	lisbon, _ := time.LoadLocation("Europe/Lisbon")
	at := time.Now().Add(65 * time.Second).Truncate(time.Minute).In(lisbon)
	set(o, "202", "*16*"+at.Format("15*04#"), active)
	set(o, "202", "*#16#", at.Format("DESPERTAR 15:04"))
	o.RestartServer()
	o.Phone("202").StaysQuietFor(time.Until(at) - 100*time.Millisecond)
	o.Phone("202").Rings().Showing(at.Format("DESPERTAR 15:04")).Answer().Says(spoken(notice.WakeUp(at.Hour(), at.Minute()))...).Ends()
	set(o, "202", "*#16#", "INATIVO")
	contains(t, o.Run("records"), ",wakeup,202,202,timer,wakeup,"+at.Format("15:04")+" answered")
}

func TestWakeUpThatNobodyAnswers(t *testing.T) {
	o := open(t, office.Settings("timers: {wakeup_ring: 300ms, wakeup_retry: 1s}"))
	o.Change(dueAt(time.Now()), "202")
	for range 3 {
		o.Phone("202").Rings().Ends()
	}
	o.Phone("202").ReceivesMessage("DESPERTAR NÃO ATENDIDO 07:05").StaysQuietFor(1500 * time.Millisecond)
}

// Field case 16. Each server has a PBX of its own, with the same phones.
func TestTwoServersMakeOneWakeUpCall(t *testing.T) {
	one := open(t, wholeAnnouncements)
	other := office.Open(t, office.Settings(fmt.Sprintf("site: other\nredis: {address: %q}", one.Lab().RedisAddress())))
	numbers := []telephony.Number{"201", "202", "203", "204", "205", "206"}
	one.Change(dueAt(time.Now().Add(time.Second)), numbers...)
	for _, number := range numbers {
		office.Either(one.Phone(string(number)), other.Phone(string(number))).Answer().HearsSound().Hangup()
	}
	for _, number := range numbers {
		one.Phone(string(number)).StaysQuietFor(100 * time.Millisecond)
		other.Phone(string(number)).StaysQuietFor(100 * time.Millisecond)
	}
	if records := one.Run("records"); strings.Count(records, "07:05 answered") != len(numbers) {
		t.Errorf("want a record of each:\n%s", records)
	}
}

// BenchmarkTimedServices measures how late the INVITE of a recall and of a wake-up comes.
func BenchmarkTimedServices(b *testing.B) {
	o := office.Open(b, shortGuard, office.Settings("timers: {announcement: 100ms}"))
	var recalls, wakeUps []time.Duration
	for b.Loop() {
		busy, _ := talk(o, "202", "206")
		queue(o, "201", "202", active)
		guardEnds := time.Now().Add(time.Second)
		busy.Hangup()
		recalls = append(recalls, o.Phone("201").Rings().Reject(603).Record().Invite.At.Sub(guardEnds))

		due := time.Now().Add(500 * time.Millisecond)
		o.Change(dueAt(due), "203")
		wakeUps = append(wakeUps, o.Phone("203").Rings().Answer().Hangup().Record().Invite.At.Sub(due))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(recalls), "ms-recall-late")
	b.ReportMetric(median(wakeUps), "ms-wakeup-late")
}

func numbersFrom(first, count int) (numbers []telephony.Number, csv string) {
	csv = "number\n"
	for i := range count {
		numbers = append(numbers, telephony.Number(fmt.Sprint(first+i)))
		csv += fmt.Sprintln(first + i)
	}
	return numbers, csv
}

// BenchmarkPendingAlarms compares the processor time of an idle server and its
// Redis with 100,000 alarms pending and with none, both running at once.
func BenchmarkPendingAlarms(b *testing.B) {
	offices := []*office.Office{office.Open(b), office.Open(b)}
	numbers, _ := numbersFrom(1_000_000, 100_000)
	offices[0].Change(dueAt(time.Now().Add(time.Hour)), numbers...)
	time.Sleep(5 * time.Second) // for Redis to rewrite its log
	used := func(o *office.Office) time.Duration { return o.Lab().Server.CPU() + o.Lab().Redis.CPU() }
	with, without := used(offices[0]), used(offices[1])
	for b.Loop() {
		time.Sleep(time.Second)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(used(offices[0])-with)/float64(used(offices[1])-without), "×none")
}

// BenchmarkCallsDuringWakeUps compares the delay of ordinary calls while 500
// alarms fall due at once with that just before.
func BenchmarkCallsDuringWakeUps(b *testing.B) {
	numbers, csv := numbersFrom(3000, 500)
	o := office.Open(b, unlimited, office.Subscribers(csv+"201\n202"))
	var before, during []time.Duration
	for b.Loop() {
		for range 100 {
			before = append(before, labCall.delay(o))
			time.Sleep(100 * time.Millisecond)
		}
		due := time.Now()
		o.Change(dueAt(due), numbers...)
		var last *office.Call
		for i, number := range numbers {
			if last = o.Phone(string(number)).Rings().Answer().Hangup(); i%5 == 0 {
				during = append(during, labCall.delay(o))
			}
		}
		b.ReportMetric(last.Record().Invite.At.Sub(due).Seconds(), "s-to-last")
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(during)/median(before), "×calm")
}
