package switchboard

import (
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// handle passes an event to the part that deals with it.
func (cs *callSet) handle(event Event) {
	switch event := event.(type) {
	case Arrived:
		cs.router.arrive(event)
		return
	case Offered:
		cs.tracker.offered(event)
		return
	case Connected:
		cs.tracker.connected(event)
		return
	case PickedUp:
		cs.ringer.pickedUp(event)
		return
	}
	if replaced, ok := event.(Replaced); ok && replaced.By != "" {
		cs.legTable.addLeg(replaced.By).Stage = Up // hung up by settle unless a call takes it
	}
	l := cs.state.leg(event.about())
	if l == nil {
		return
	} else if l.Watched {
		cs.handleWatched(l, event)
		return
	}
	switch event := event.(type) {
	case Progressed:
		cs.ringer.progressed(l, event.Stage)
	case Redirected:
		cs.ringer.redirected(l, numbering.Dialled(event.Target))
	case Ended:
		if l.Question != nil {
			cs.answerQuestion(l, 0)
		}
		cs.clearer.ended(l, event.Cause)
	case Keyed:
		if l.Question != nil {
			cs.answerQuestion(l, event.Key)
		} else {
			cs.keys.keyed(l, event.Key)
		}
	case HoldChanged:
		cs.notifier.phoneHoldChanged(l, event.OnHold)
	case Referred:
		cs.transferrer.referred(l, numbering.Dialled(event.Target))
	case Replaced:
		cs.transferrer.replaced(l, event)
	case Played:
		l.played(event)
	}
}

func (cs *callSet) handleWatched(l *leg, event Event) {
	switch event := event.(type) {
	case Ended:
		cs.history.noteNeverOffered(l)
		cs.tracker.watchedEnded(l, event.Cause)
	case Redirected:
		cs.tracker.redirectedPastUs(l)
	case Keyed:
		cs.keys.watchedKey(l, event)
	case HoldChanged:
		cs.notifier.phoneHoldChanged(l, event.OnHold)
	case Transferred:
		cs.withPhones([]telephony.Phone{legClaim(event.With)}, func(cs *callSet) {
			cs.transferrer.transferredByPBX(cs.state.leg(l.ID), cs.state.leg(event.With))
		})
	case Played:
		l.played(event)
	}
}
