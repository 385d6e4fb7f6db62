package agi

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

func (c *call) display(name string, number telephony.Number) {
	c.Set("CONNECTEDLINE(all)", `"`+telephony.CleanName(name)+`" <`+string(number)+">")
}

func (c *call) show(n notice.Notice) {
	if c.deliver(n).Display {
		c.display(n.Text(c.language), c.caller.Number)
	}
}

// deliver chooses how a text goes to the caller, and sends the MESSAGE if it is one.
func (c *call) deliver(n notice.Notice) telephony.Delivery {
	switch {
	case c.caller == nil || n.IsZero():
		return telephony.Delivery{}
	case !c.caller.Messages || !c.site.Texts.Once:
		return telephony.Delivery{Display: true}
	}
	by := c.site.Texts.DeliveryTo(telephony.Terminal{UserAgent: c.header("User-Agent"), Allow: c.header("Allow")}, false)
	if phone := asterisk.PhoneOf(c.Env("agi_channel")); by.Message && phone != "" {
		c.message(n.Text(c.language), phone)
	}
	return by
}

func (c *call) header(name string) string { return c.Get("PJSIP_HEADER(read," + name + ")") }

// startEarlyMedia sends 183, unless the caller is to hear nothing, or cannot, as the INVITE had no SDP.
func (c *call) startEarlyMedia() (started bool) {
	if c.silent || asterisk.PhoneOf(c.Env("agi_channel")) != "" && c.header("Content-Type") == "" && c.Get("CHANNEL(state)") != "Up" {
		return false
	}
	c.Do("EXEC", "Progress")
	return true
}

// tellCaller shows a text while the call rings, and first speaks it if the site asks.
func (c *call) tellCaller(a telephony.Attempt, n notice.Notice) {
	if c.show(n); !n.IsZero() && c.site.Texts.SpeaksTo(a) && c.startEarlyMedia() {
		c.speak(n, "")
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
	if c.show(why); !why.IsZero() && c.startEarlyMedia() {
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
	if c.show(offer); !c.startEarlyMedia() {
		return false
	}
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
		c.message(tell.Notice.Text(c.site.Language(tell.To)), tell.To.Phones...)
	}
}

// message names each registration, as Asterisk sends an endpoint's to only one.
func (c *call) message(text string, phones ...telephony.Phone) {
	c.Set("MESSAGE(body)", text)
	for _, phone := range phones {
		for _, address := range c.contactsOf(phone) {
			c.Do("EXEC", "MessageSend", "pjsip:"+strings.TrimPrefix(address, "PJSIP/")+",telefonista")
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
