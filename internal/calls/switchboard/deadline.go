package switchboard

import "time"

// due tells whether a deadline has come, and clears it if so.
func due(deadline *time.Time) bool {
	if deadline.IsZero() || time.Now().Before(*deadline) {
		return false
	}
	*deadline = time.Time{}
	return true
}

// expire acts on the deadlines that have come.
func (cs *callSet) expire() {
	for _, l := range cs.state.Legs {
		l.expireNotice()
		cs.keys.expireKeys(l)
		if l.Question != nil && due(&l.Question.Until) {
			cs.answerQuestion(l, 0)
		}
	}
	for _, c := range cs.state.Calls {
		c.InBand = due(&c.InBandAt) || c.InBand
		cs.reconciler.expireLimit(c)
		cs.clearer.expireParking(c)
		cs.ringer.expireOffers(c)
		cs.clearer.expireConsultation(c)
	}
}

// deadlines lists every time at which expire, or the settle after it, has something to do.
func (s *state) deadlines(yield func(time.Time)) {
	for _, l := range s.Legs {
		yield(l.keysUntil)
		if l.Question != nil {
			yield(l.Question.Until)
		}
		if l.Speech != nil {
			yield(l.SpeechUntil)
		} else if l.Text != "" {
			yield(l.TextUntil)
		}
	}
	for _, r := range s.Rooms {
		if len(r.joinFailed) > 0 {
			yield(time.Now().Add(rejoinAfter))
		}
	}
	for _, c := range s.Calls {
		yield(c.InBandAt)
		yield(c.LimitAt)
		for _, o := range c.Offers {
			yield(o.NoReplyAt)
			yield(o.Until)
			yield(o.ToneAt)
			yield(o.RingAt)
			yield(o.AlsoAt)
		}
		for _, e := range c.Ends {
			if e.Parked != nil {
				yield(e.Parked.Until)
			}
		}
		if c.Consultation != nil {
			yield(c.Consultation.Until)
		}
	}
}

func (cs *callSet) setAlarm() {
	var first time.Time
	cs.state.deadlines(func(t time.Time) {
		if !t.IsZero() && (first.IsZero() || t.Before(first)) {
			first = t
		}
	})
	if wait := time.Until(first); wait > 0 {
		cs.alarm.Reset(wait)
		return
	}
	cs.alarm.Stop()
	if !first.IsZero() {
		go cs.post((*callSet).expire) // no timer that is already due: see telephony.Wait
	}
}
