package telephony

import (
	"fmt"
	"iter"
	"slices"
)

// Basic is a basic service: what a call carries. The values are the keypad's.
type Basic int

// The basic services. AllBasics stands for the three together.
const (
	AllBasics Basic = iota
	Voice
	Video
	Fax
)

var basicNames = []string{AllBasics: "all", Voice: "voice", Video: "video", Fax: "fax"}

func (b Basic) String() string { return basicNames[b] }

// ParseBasic reads a basic service by its name.
func ParseBasic(name string) (Basic, error) {
	i := slices.Index(basicNames, name)
	if i < 0 {
		return 0, fmt.Errorf("%q is not voice, video, fax or all", name)
	}
	return Basic(i), nil
}

// Each yields the single services that b stands for.
func (b Basic) Each() iter.Seq[Basic] {
	return func(yield func(Basic) bool) {
		for single := Voice; single <= Fax; single++ {
			if (b == AllBasics || b == single) && !yield(single) {
				return
			}
		}
	}
}

// PerBasic keeps a value for each basic service.
type PerBasic[T any] struct {
	Voice T `json:"voice,omitzero"`
	Video T `json:"video,omitzero"`
	Fax   T `json:"fax,omitzero"`
}

// Same returns the same value for every basic service.
func Same[T any](value T) PerBasic[T] { return PerBasic[T]{value, value, value} }

// At returns the value for one basic service; AllBasics reads as Voice.
func (p PerBasic[T]) At(b Basic) T { return *p.Slot(b) }

// Set changes the value for the services that b stands for.
func (p *PerBasic[T]) Set(b Basic, value T) {
	for single := range b.Each() {
		*p.Slot(single) = value
	}
}

// Slot returns the value of one basic service, to be changed in place.
func (p *PerBasic[T]) Slot(b Basic) *T {
	switch b {
	case Video:
		return &p.Video
	case Fax:
		return &p.Fax
	default:
		return &p.Voice
	}
}
