package softphone

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/pion/sdp/v3"
)

const (
	sdpType = "application/sdp"

	payloadEvents = 101
)

// flow is an SDP direction attribute, from the side of whoever wrote it.
type flow struct{ sends, receives bool }

var flowNames = map[flow]string{
	{true, true}:   "sendrecv",
	{true, false}:  "sendonly",
	{false, true}:  "recvonly",
	{false, false}: "inactive",
}

// stream is an m= line.
type stream struct {
	kind   string
	format string
	live   bool
}

// description is what matters to us in the PBX's SDP.
type description struct {
	streams []stream
	audio   netip.AddrPort
	flow    flow
	events  uint8 // the payload type of telephone-event; zero if there is none
	video   bool
}

// parseDescription reads an SDP body. An absent one has no streams.
func parseDescription(body []byte, codec Codec) (description, error) {
	var d description
	if len(body) == 0 {
		return d, nil
	}
	var parsed sdp.SessionDescription
	if err := parsed.Unmarshal(body); err != nil {
		return d, err
	}
	for _, m := range parsed.MediaDescriptions {
		name := m.MediaName
		s := stream{kind: name.Media, format: strings.Join(name.Formats, " "), live: name.Port.Value != 0}
		switch {
		case s.kind == "video":
			d.video = d.video || s.live
		case s.kind == "audio" && s.live && !d.audio.IsValid() && slices.Contains(name.Formats, fmt.Sprint(codec.payload())):
			d.readAudio(&parsed, m)
		default:
			s.live = false
		}
		d.streams = append(d.streams, s)
	}
	if !d.audio.IsValid() {
		return d, fmt.Errorf("no %s audio at a numeric address", codec)
	}
	return d, nil
}

func (d *description) readAudio(whole *sdp.SessionDescription, audio *sdp.MediaDescription) {
	for _, connection := range []*sdp.ConnectionInformation{whole.ConnectionInformation, audio.ConnectionInformation} {
		if connection != nil && connection.Address != nil {
			addr, _ := netip.ParseAddr(connection.Address.Address)
			d.audio = netip.AddrPortFrom(addr, uint16(audio.MediaName.Port.Value))
		}
	}
	d.flow = flow{true, true}
	for _, attribute := range slices.Concat(whole.Attributes, audio.Attributes) {
		for f, name := range flowNames {
			if attribute.Key == name {
				d.flow = f
			}
		}
		var payload uint8
		if _, err := fmt.Sscanf(attribute.Value, "%d telephone-event/8000", &payload); attribute.Key == "rtpmap" && err == nil {
			d.events = payload
		}
	}
}

// session is our side of the offers and answers (RFC 3264), and steers the media by them.
type session struct {
	media   *media
	streams []stream
	events  uint8
	holding bool
	version int
	last    string // the media lines last sent
}

func newSession(m *media) session {
	s := session{media: m, streams: []stream{{kind: "audio", live: true}}, events: payloadEvents}
	if m.video != nil {
		s.streams = append(s.streams, stream{kind: "video", format: "99", live: true})
	}
	return s
}

func (s *session) offer() []byte {
	if s.events == 0 {
		s.events = payloadEvents
	}
	return s.describe(flow{sends: true, receives: !s.holding})
}

func (s *session) answer(offer description) []byte {
	s.streams = offer.streams
	s.follow(offer)
	return s.describe(flow{sends: offer.flow.receives, receives: offer.flow.sends && !s.holding})
}

// takeAnswer follows an SDP answer, if body is one.
func (s *session) takeAnswer(body []byte) {
	if answer, err := parseDescription(body, s.media.model.Codec); err == nil && answer.streams != nil {
		s.follow(answer)
	}
}

func (s *session) follow(d description) {
	s.events = d.events
	s.media.steer(route{to: d.audio, events: d.events, speak: d.flow.receives && !s.holding})
}

func (s *session) describe(f flow) []byte {
	local, codec := addressOf(s.media.audio), s.media.model.Codec
	var lines strings.Builder
	for _, st := range s.streams {
		switch {
		case st.live && st.kind == "audio":
			fmt.Fprintf(&lines, "m=audio %d RTP/AVP %d", local.Port(), codec.payload())
			if s.events != 0 {
				fmt.Fprintf(&lines, " %[1]d\na=rtpmap:%[1]d telephone-event/8000\na=fmtp:%[1]d 0-15", s.events)
			}
			fmt.Fprintf(&lines, "\na=rtpmap:%d %s/8000\na=ptime:20\na=%s\n", codec.payload(), codec, flowNames[f])
		case st.live && s.media.video != nil:
			format, _, _ := strings.Cut(st.format, " ")
			fmt.Fprintf(&lines, "m=video %d RTP/AVP %[2]s\na=rtpmap:%[2]s H264/90000\n", addressOf(s.media.video).Port(), format)
		default:
			fmt.Fprintf(&lines, "m=%s 0 RTP/AVP %s\n", st.kind, st.format)
		}
	}
	if lines.String() != s.last {
		s.version, s.last = s.version+1, lines.String()
	}

	host := "IN IP4 " + local.Addr().String()
	if local.Addr().Is6() {
		host = "IN IP6 " + local.Addr().String()
	}
	body := fmt.Appendf(nil, "v=0\no=- %d %d %s\ns=-\nc=%[3]s\nt=0 0\n%s", local.Port(), s.version, host, s.last)
	return bytes.ReplaceAll(body, []byte("\n"), []byte("\r\n"))
}
