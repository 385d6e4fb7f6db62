package esl

import (
	"cmp"
	"context"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/adapter"
	"telefonista/internal/telephony"
)

// keyEvent is a SUBSCRIBE to as-feature-event, which mod_sofia leaves to others to answer.
const keyEvent = "PHONE_FEATURE_SUBSCRIBE"

// keyBacklog has room for all of a large site's phones starting at once.
const keyBacklog = 1 << 12

// forwardingKeys has mod_sofia's names for them.
var forwardingKeys = map[telephony.Condition]string{
	telephony.Always: "forward_immediate", telephony.WhenBusy: "forward_busy", telephony.WhenNoReply: "forward_no_answer",
}

// keyRequested drops a request rather than hold up the calls' events.
func (f *pbx) keyRequested(e socket.Event) {
	if f.config.Tenant && e.Get("host") != f.config.Domain {
		return
	}
	seconds, _ := strconv.Atoi(e.Get("expires")) // zero ends the subscription
	request := adapter.KeyRequest{Pressed: pressedKey(e), KeySubscription: adapter.KeySubscription{
		Phone: telephony.Phone(e.Get("user")), Contact: deviceAddress(e.Get("contact")), Profile: e.Get("profile_name"),
		CallID: e.Get("call-id"), Expires: time.Now().Add(time.Duration(seconds) * time.Second),
	}}
	select {
	case f.keyRequests <- request:
	default:
	}
}

func pressedKey(e socket.Event) *telephony.PhoneKey {
	active, err := strconv.ParseBool(strings.TrimSpace(e.Get("Feature-Enabled")))
	if err != nil {
		return nil
	} else if e.Get("Feature-Action") == "SetDoNotDisturb" {
		return &telephony.PhoneKey{Active: active}
	}
	for when, name := range forwardingKeys {
		if name == e.Get("Action-Name") {
			rings, _ := strconv.Atoi(e.Get("ringCount")) // zero keeps the stored time
			return &telephony.PhoneKey{When: when, Active: active, To: strings.TrimSpace(e.Get("Action-Value")), Rings: rings}
		}
	}
	return nil
}

var sipAddress = regexp.MustCompile(`sips?:[^;>\s]+`)

// deviceAddress is a contact without its name and parameters.
func deviceAddress(contact string) string {
	return sipAddress.FindString(contact[strings.LastIndexByte(contact, '<')+1:])
}

// NextKeyRequest implements adapter.FeatureKeys. FreeSWITCH demands a password for
// these requests, but reports the user in From and not whose password it was. So
// a request counts only if its contact is one that this user has registered.
func (f *pbx) NextKeyRequest(ctx context.Context) (adapter.KeyRequest, error) {
	for {
		select {
		case request := <-f.keyRequests:
			if registered, err := f.isRegistered(ctx, request.KeySubscription); registered || err != nil {
				return request, err
			}
		case <-ctx.Done():
			return adapter.KeyRequest{}, ctx.Err()
		}
	}
}

func (f *pbx) isRegistered(ctx context.Context, s adapter.KeySubscription) (bool, error) {
	if !isWord(string(s.Phone)) || !word.MatchString(s.Profile) || s.Contact == "" || s.CallID == "" {
		return false, nil
	}
	contacts, err := f.api(ctx, "sofia_contact", s.Profile+"/"+f.config.userAt(s.Phone))
	return slices.ContainsFunc(strings.Split(contacts, ","), func(c string) bool { return deviceAddress(c) == s.Contact }), err
}

// noTarget is empty as XML. Given an empty header, mod_sofia leaves the whole key out.
const noTarget = "<!---->"

// ShowKeys implements adapter.FeatureKeys. It names the subscription, since
// FreeSWITCH also keeps those that NextKeyRequest has passed over.
func (f *pbx) ShowKeys(ctx context.Context, to adapter.KeySubscription, keys []telephony.PhoneKey) error {
	notify := func(event string, keys ...telephony.PhoneKey) error {
		headers := []string{
			"profile", to.Profile, "user", string(to.Phone), "host", f.config.Domain, "call-id", to.CallID,
			"device", string(to.Phone), "Feature-Event", event,
		}
		for _, key := range keys {
			headers = append(headers, keyHeaders(key)...)
		}
		_, err := f.send(ctx, socket.Command{Line: "sendevent PHONE_FEATURE", Headers: headers})
		return err
	}
	if len(keys) > len(forwardingKeys) {
		return notify("init", keys...)
	}
	for _, key := range keys {
		event := "ForwardingEvent"
		if key.When == "" {
			event = "DoNotDisturbEvent"
		}
		if err := notify(event, key); err != nil {
			return err
		}
	}
	return nil
}

// keyHeaders escapes the target, which mod_sofia puts into XML as it is.
func keyHeaders(key telephony.PhoneKey) []string {
	name, active := forwardingKeys[key.When], strconv.FormatBool(key.Active)
	if key.When == "" {
		return []string{"doNotDisturbOn", active}
	}
	headers := []string{name, cmp.Or(html.EscapeString(key.To), noTarget), name + "_enabled", active}
	if key.Rings > 0 {
		headers = append(headers, "ringCount", strconv.Itoa(key.Rings))
	}
	return headers
}
