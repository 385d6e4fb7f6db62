package softphone

import (
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"
	"github.com/zaf/g711"
)

// Model is how a phone differs from the usual one, which is the zero Model.
type Model struct {
	UserAgent string
	// Lacks are the methods that it leaves out of Allow, and refuses.
	Lacks []sip.RequestMethod
	// OffersLate sends INVITEs without SDP.
	OffersLate bool
	// SpacesKeyEnds sends the three reports of a key's end a frame apart, and not together.
	SpacesKeyEnds bool
	Codec         Codec
}

var methods = []sip.RequestMethod{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE, sip.INFO, sip.OPTIONS, sip.NOTIFY, sip.MESSAGE}

// headers are those by which a phone describes itself.
func (m Model) headers() []Header {
	var allowed []string
	for _, method := range methods {
		if !slices.Contains(m.Lacks, method) {
			allowed = append(allowed, string(method))
		}
	}
	headers := []Header{{"Allow", strings.Join(allowed, ", ")}}
	if m.UserAgent != "" {
		headers = append(headers, Header{"User-Agent", m.UserAgent})
	}
	return headers
}

// Codec is the one that a phone speaks.
type Codec uint8

// The codecs.
const (
	PCMA Codec = iota
	PCMU
)

func (c Codec) String() string { return [...]string{PCMA: "PCMA", PCMU: "PCMU"}[c] }

func (c Codec) payload() uint8 { return [...]uint8{PCMA: 8, PCMU: 0}[c] }

func (c Codec) fromALaw(audio []byte) []byte {
	if c == PCMU {
		return g711.EncodeUlaw(g711.DecodeAlaw(audio))
	}
	return audio
}

// toALaw returns a copy.
func (c Codec) toALaw(audio []byte) []byte {
	if c == PCMU {
		return g711.EncodeAlaw(g711.DecodeUlaw(audio))
	}
	return slices.Clone(audio)
}
