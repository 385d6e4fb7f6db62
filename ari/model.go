package ari

import (
	"time"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// event has the fields that we read of any ARI event.
type event struct {
	Type       string          `json:"type"`
	Args       []string        `json:"args"`
	Channel    channel         `json:"channel"`
	Caller     channel         `json:"caller"`
	Peer       channel         `json:"peer"`
	Bridge     bridge          `json:"bridge"`
	Soft       bool            `json:"soft"`
	Replaced   channel         `json:"replace_channel"`
	FirstLeg   channel         `json:"transferer_first_leg"`
	SecondLeg  channel         `json:"transferer_second_leg"`
	Result     string          `json:"result"`
	DialStatus string          `json:"dialstatus"`
	Forward    string          `json:"forward"`
	Cause      telephony.Cause `json:"cause"`
	TechCause  int             `json:"tech_cause"`
	Digit      string          `json:"digit"`
	Duration   time.Duration   `json:"duration_ms"`
	Timestamp  string          `json:"timestamp"`
	Playback   struct {
		ID        string `json:"id"`
		TargetURI string `json:"target_uri"`
		State     string `json:"state"`
	} `json:"playback"`
	DeviceState struct {
		Name  string `json:"name"`
		State string `json:"state"`
	} `json:"device_state"`
}

type channel struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	State  string `json:"state"`
	Caller struct {
		Name   string `json:"name"`
		Number string `json:"number"`
	} `json:"caller"`
	Dialplan struct {
		Context string `json:"context"`
		Exten   string `json:"exten"`
		App     string `json:"app_name"`
		AppData string `json:"app_data"`
	} `json:"dialplan"`
}

type bridge struct {
	ID       switchboard.RoomID  `json:"id"`
	Class    string              `json:"bridge_class"`
	Channels []switchboard.LegID `json:"channels"`
}

// callBridge is the class of bridge that Dial(), Queue() and Bridge() make.
const callBridge = "basic"

func (b bridge) isCall() bool { return b.Class == callBridge && len(b.Channels) == 2 }

func (c channel) arrival(plan *numbering.Plan, args string) switchboard.Arrived {
	return asterisk.ReadArrival(plan, on(c).Leg, asterisk.Channel{Name: c.Name, Exten: c.Dialplan.Exten, CallerNumber: c.Caller.Number, CallerName: c.Caller.Name}, args)
}
