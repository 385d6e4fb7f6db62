package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// procedure is a code that acts on calls. If its conditions are not met it
// changes nothing. Either way it returns what the subscriber is told.
type procedure struct {
	service telephony.Service
	run     func(line, mmi.Code) notice.Notice
	// moves is how many of the line's calls it rearranges. They are first taken over from the
	// PBX, if they are watched.
	moves int
	// failure, if set, clears a dialled code that fails, without answering it.
	failure telephony.Cause
}

func procedureFor(code mmi.Code) (procedure, bool) {
	type opening struct {
		action   mmi.Action
		function mmi.Function
	}
	const on, off = mmi.Activate, mmi.Deactivate
	p, found := map[opening]procedure{
		{on, mmi.Hold}:               {service: telephony.Hold, run: hold, moves: 1},
		{off, mmi.Hold}:              {service: telephony.Hold, run: retrieve, moves: 2},
		{on, mmi.Deflect}:            {service: telephony.CD, run: deflect},
		{on, mmi.Transfer}:           {service: telephony.Transfer, run: transfer, moves: 2},
		{on, mmi.ThreeParty}:         {service: telephony.ThreeParty, run: joinThree, moves: 2},
		{off, mmi.ThreeParty}:        {service: telephony.ThreeParty, run: talkPrivately},
		{on, mmi.Portability}:        {service: telephony.Portability, run: park, moves: 1},
		{off, mmi.Portability}:       {service: telephony.Portability, run: unpark},
		{on, mmi.BlockCaller}:        {service: telephony.ICB, run: block},
		{on, mmi.TraceMalicious}:     {service: telephony.MCID, run: trace},
		{on, mmi.CompleteOnBusy}:     {service: telephony.CCBS, run: requestCompletion},
		{on, mmi.CompleteOnNoReply}:  {service: telephony.CCNR, run: requestCompletion},
		{on, mmi.Conference}:         {telephony.Conference, beginConference, 1, telephony.CauseUnspecified},
		{on, mmi.ConferenceSplit}:    {telephony.Conference, split, 1, telephony.CauseUnspecified},
		{on, mmi.ConferenceParty}:    {service: telephony.Conference, run: addConferee, moves: 2},
		{off, mmi.ConferenceParty}:   {service: telephony.Conference, run: dropConferee},
		{off, mmi.ConferenceIsolate}: {service: telephony.Conference, run: isolate},
		{on, mmi.ConferenceIsolate}:  {service: telephony.Conference, run: reattach},
	}[opening{code.Action, code.Function}]
	return p, found
}
