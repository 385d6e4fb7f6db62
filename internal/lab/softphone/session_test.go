package softphone

import (
	"net/netip"
	"strings"
	"testing"
)

func TestAnswerFollowsEachOffer(t *testing.T) {
	m, err := openMedia(Config{PBX: netip.MustParseAddrPort("127.0.0.1:5060"), Pitch: Voice(0)}, false)
	if err != nil {
		t.Fatal(err)
	}
	defer m.audio.Close()
	s := newSession(m)

	const head = "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n"
	for _, tc := range []struct {
		name, offer, inAnswer string
		want                  route
	}{
		{
			"video is declined", "m=audio 4000 RTP/AVP 0 8 96\na=rtpmap:96 telephone-event/8000\nm=video 4002 RTP/AVP 99\n",
			"m=video 0 ", route{netip.MustParseAddrPort("127.0.0.1:4000"), 96, true},
		},
		{
			"the media moves and loses its digits", "m=audio 5000 RTP/AVP 8\nc=IN IP4 127.0.0.2\n",
			"RTP/AVP 8\r\n", route{netip.MustParseAddrPort("127.0.0.2:5000"), 0, true},
		},
		{
			"hold", "m=audio 5000 RTP/AVP 8\na=sendonly\n",
			"a=recvonly", route{netip.MustParseAddrPort("127.0.0.1:5000"), 0, false},
		},
	} {
		offer, err := parseDescription([]byte(head+tc.offer), PCMA)
		if err != nil {
			t.Fatalf("%s: %v", tc.name, err)
		}
		if answer := string(s.answer(offer)); !strings.Contains(answer, tc.inAnswer) || m.route != tc.want {
			t.Errorf("%s: route %v, want %v; the answer should have %q:\n%s", tc.name, m.route, tc.want, tc.inAnswer, answer)
		}
	}
}
