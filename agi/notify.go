package agi

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

func (c *call) display(name string, number telephony.Number) {
	c.Set("CONNECTEDLINE(all)", `"`+telephony.CleanName(name)+`" <`+string(number)+">")
}

func (c *call) show(n notice.Notice) {
	if c.caller != nil && !n.IsZero() {
		c.display(n.Text(c.language), c.caller.Number)
	}
}

// speak returns the key that cut it short, if it was one of some keys.
func (c *call) speak(n notice.Notice, keys string) (pressed string) {
	deadline := time.Now().Add(c.site.Timers.Announcement)
	for _, prompt := range n.Speech() {
		if c.silent || time.Now().After(deadline) {
			break
		}
		if key, _ := c.Do("STREAM FILE", prompts.Path(c.prompts, c.language, prompt), keys); key > 0 {
			return string(rune(key))
		}
	}
	return ""
}

// reply answers a code, gives its result and hangs up.
func (c *call) reply(result notice.Notice) {
	c.show(result)
	c.Do("EXEC", "Answer", "1") // a millisecond, in place of its usual wait for audio
	c.speak(result, "")
	c.hangUp(telephony.CauseNormal)
}

// refuse gives the reason in early media.
func (c *call) refuse(cause telephony.Cause, why notice.Notice) {
	if c.show(why); !why.IsZero() && !c.silent {
		c.Do("EXEC", "Progress")
		c.speak(why, "")
	}
	c.hangUp(cause)
}

func (c *call) hangUp(cause telephony.Cause) {
	c.Set("TELEFONISTA_CAUSE", strconv.Itoa(int(cause)))
	c.next(toHangup)
}

// consult offers to override do not disturb, and tells whether the caller keyed the code in time.
func (c *call) consult(offer notice.Notice) (overrides bool) {
	deadline := time.Now().Add(c.site.Timers.Consultation)
	override := c.site.Codes.Format(mmi.Code{Function: mmi.OverrideDND})
	c.show(offer)
	c.Do("EXEC", "Progress")
	for keys := c.speak(offer, override[:1]); c.caller != nil && c.Err() == nil && time.Now().Before(deadline); {
		key, _ := c.Do("WAIT FOR DIGIT", strconv.FormatInt(cmp.Or(time.Until(deadline).Milliseconds(), 1), 10))
		if key <= 0 {
			break
		}
		if keys += string(rune(key)); strings.HasSuffix(keys, override) {
			return true
		}
	}
	return false
}

func (c *call) tell(tells []telephony.Tell) {
	for _, tell := range tells {
		c.Set("MESSAGE(body)", tell.Notice.Text(c.site.Language(tell.To)))
		for _, phone := range tell.To.Phones {
			c.Do("EXEC", "MessageSend", "pjsip:"+string(phone)+",telefonista")
		}
	}
}

// light sets the lamps of a subscriber whom the call has changed, if there is one.
func (c *call) light(number telephony.Number) {
	if number == "" {
		return
	}
	subscriber, err := c.Subscriber(number)
	if err != nil {
		return
	}
	for lamp, lit := range telephony.LampsOf(number, subscriber) {
		state := "NOT_INUSE"
		if lit {
			state = "INUSE"
		}
		c.Set("DEVICE_STATE(Custom:"+string(lamp)+")", state)
	}
}
