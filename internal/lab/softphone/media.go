package softphone

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/pion/rtp"
)

const (
	sampleRate   = 8000
	frameTime    = 20 * time.Millisecond
	frameSamples = 160
	maxFrames    = int(2 * time.Minute / frameTime)
)

// Pace is for how many frames a key is down, and up before the next.
type Pace struct{ Down, Up int }

// The paces of a quick finger, and of a phone that dials from its memory.
var (
	Finger  = Pace{Down: 5, Up: 3}
	Dialler = Pace{Down: 3, Up: 2}
)

// route is where the media goes, as last negotiated.
type route struct {
	to     netip.AddrPort
	events uint8
	speak  bool
}

type keystroke struct {
	Pace
	event    byte
	released chan struct{}
}

// media is the RTP of one call.
type media struct {
	audio, video *net.UDPConn
	model        Model
	voice        []byte
	keystrokes   chan keystroke
	stop         func()
	stopped      chan struct{}

	mu     sync.Mutex
	route  route
	frames []frame
}

func openMedia(config Config, video bool) (*media, error) {
	addr := config.PBX.Addr()
	m := &media{model: config.Model, voice: config.Model.Codec.fromALaw(config.Pitch.frame()), keystrokes: make(chan keystroke), stopped: make(chan struct{})}
	m.stop = sync.OnceFunc(func() { close(m.stopped) })
	var err error
	if m.audio, err = listenRTP(addr); err != nil {
		return nil, err
	}
	if video {
		if m.video, err = listenRTP(addr); err != nil {
			m.audio.Close()
			return nil, err
		}
	}
	return m, nil
}

// listenRTP takes an even port. The PBX sends RTCP to the odd one above, which
// must not be the audio of another call.
func listenRTP(addr netip.Addr) (*net.UDPConn, error) {
	for {
		conn, err := listen(addr)
		if err != nil || addressOf(conn).Port()%2 == 0 {
			return conn, err
		}
		conn.Close()
	}
}

func addressOf(conn *net.UDPConn) netip.AddrPort {
	return conn.LocalAddr().(*net.UDPAddr).AddrPort()
}

// close stops sending now, and receiving after the given time.
func (m *media) close(drain time.Duration) {
	m.stop()
	_ = m.audio.SetReadDeadline(time.Now().Add(drain)) // It fails only if closed already.
}

func (m *media) steer(r route) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.route = r
}

func (m *media) currentRoute() route {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.route
}

func (m *media) press(ctx context.Context, pace Pace, event byte) error {
	key := keystroke{pace, event, make(chan struct{})}
	for queue := m.keystrokes; ; queue = nil {
		select {
		case queue <- key:
		case <-key.released:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		case <-m.stopped:
			if queue == nil {
				return nil // The key itself may have ended the call.
			}
			return fmt.Errorf("%w: the call is %s", ErrState, Ended)
		}
	}
}

// transmit sends a frame of voice, or of the key that is down, every frameTime.
func (m *media) transmit() {
	ticker := time.NewTicker(frameTime)
	defer ticker.Stop()
	out := sender{conn: m.audio, header: rtp.Header{Version: 2, SSRC: rand.Uint32()}}
	var (
		key      keystroke
		pressed  uint32 // the RTP time when key went down
		held, up int    // for how many frames it has been down, or up
	)
	for now := uint32(frameSamples); ; now += frameSamples {
		select {
		case <-ticker.C:
		case <-m.stopped:
			return
		}
		r := m.currentRoute()
		if !r.to.IsValid() || r.to.Addr().IsUnspecified() {
			continue
		}
		if up++; key.released == nil && up > key.Up && r.events != 0 {
			select {
			case key = <-m.keystrokes:
				pressed, held = now, 0
			default:
			}
		}
		switch {
		case key.released != nil:
			held++
			out.sendEvent(r, key, pressed, min(held, key.Down))
			if held >= key.Down && !m.model.SpacesKeyEnds {
				for range keyEndResends {
					out.sendEvent(r, key, pressed, key.Down)
				}
			}
			if held == key.Down && !m.model.SpacesKeyEnds || held == key.Down+keyEndResends {
				close(key.released)
				key.released, up = nil, 0
			}
		case r.speak:
			out.send(r.to, m.model.Codec.payload(), now, false, m.voice)
		}
	}
}

type sender struct {
	conn   *net.UDPConn
	header rtp.Header
	buf    [12 + frameSamples]byte
}

func (s *sender) send(to netip.AddrPort, payloadType uint8, timestamp uint32, marker bool, payload []byte) {
	s.header.SequenceNumber++
	s.header.PayloadType, s.header.Timestamp, s.header.Marker = payloadType, timestamp, marker
	packet := rtp.Packet{Header: s.header, Payload: payload}
	if n, err := packet.MarshalTo(s.buf[:]); err == nil {
		_, _ = s.conn.WriteToUDPAddrPort(s.buf[:n], to) // RTP may be lost.
	}
}

// keyEndResends is how often the last report of a key is repeated (RFC 4733 §2.5.1.4).
const keyEndResends = 2

// sendEvent reports a key that has been down for some frames.
func (s *sender) sendEvent(r route, key keystroke, pressed uint32, frames int) {
	const volume, endBit = 10, 0x80
	payload := binary.BigEndian.AppendUint16([]byte{key.event, volume}, uint16(frames*frameSamples))
	if frames == key.Down {
		payload[1] |= endBit
	}
	s.send(r.to, r.events, pressed, frames == 1, payload)
}

// receive keeps the audio and reports each key once, until the media is closed.
func (m *media) receive(onKey func(key byte)) {
	defer m.audio.Close()
	if m.video != nil {
		defer m.video.Close()
	}
	// All the packets of one keystroke have these in common.
	type event struct {
		timestamp uint32
		key       byte
	}
	var (
		last   event
		packet rtp.Packet
		buf    = make([]byte, 1500)
	)
	for {
		n, err := m.audio.Read(buf)
		if err != nil {
			return
		}
		if packet.Unmarshal(buf[:n]) != nil || len(packet.Payload) == 0 {
			continue
		}
		switch code := int(packet.Payload[0]); {
		case packet.PayloadType == m.model.Codec.payload():
			m.keep(frame{time.Now(), m.model.Codec.toALaw(packet.Payload)})
		case packet.PayloadType == m.currentRoute().events && len(packet.Payload) == 4 && code < len(keypad):
			if e := (event{packet.Timestamp, keypad[code]}); e != last {
				last = e
				onKey(e.key)
			}
		}
	}
}

func (m *media) keep(f frame) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.frames) == maxFrames {
		m.frames = m.frames[1:]
	}
	m.frames = append(m.frames, f)
}
