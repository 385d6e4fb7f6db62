package telephony

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
)

// Schedule is weekly hours and holidays, such as "mon-fri 18:00-09:00; sat-sun;
// holidays". It holds when any of its parts does. After "outside" it holds when
// none does, and on holidays, so that opening hours can be written as they are.
type Schedule string

// Schedules are a subscriber's times for do not disturb and for forwarding.
type Schedules struct {
	DND       Schedule `json:"dnd,omitempty"`
	Forward   Schedule `json:"forward,omitempty"`
	ForwardTo string   `json:"forward_to,omitempty"`
}

// period is one part of a schedule. One that ends before it starts runs into the next day.
type period struct {
	days     [7]bool
	holidays bool
	from, to int // minutes
}

const minutesInDay = 24 * 60

var (
	dayNames = [][]string{
		strings.Fields("sun mon tue wed thu fri sat"), strings.Fields("sunday monday tuesday wednesday thursday friday saturday"),
		strings.Fields("dom seg ter qua qui sex sab"), strings.Fields("domingo segunda terca quarta quinta sexta sabado"),
	}
	hourRange = regexp.MustCompile(`^(\d\d?)(?:[:h]([0-5]\d)h?|h)?-(\d\d?)(?:[:h]([0-5]\d)h?|h)?$`)

	plainLetters = strings.NewReplacer("á", "a", "à", "a", "ç", "c", "–", "-", "-feira", "")
	outsideWord  = regexp.MustCompile(`^\s*(outside|fora)\s`)
	// These make "de seg a sex, das 9h às 18h" into "seg-sex, 9h-18h".
	rangeWord  = regexp.MustCompile(`\s+(a|as|ate|to)\s+|\s*-\s*`)
	fillerWord = regexp.MustCompile(`\b(de|das|do|e|from|and)\b`)
)

// ScheduleError is a word of a schedule that cannot be read.
type ScheduleError struct{ Word string }

// Words says what is wrong.
func (e *ScheduleError) Words() notice.Phrase {
	return notice.Phrasef("%q não é um dia como seg a sex, um horário como 9h-18h, nem feriados",
		"%q is not days such as mon-fri, hours such as 09:00-18:00, or holidays", e.Word)
}

func (e *ScheduleError) Error() string { return e.Words().English }

func (s Schedule) parse() (periods []period, outside bool, err error) {
	text := plainLetters.Replace(strings.ToLower(string(s)))
	if outside = outsideWord.MatchString(text); outside {
		text = outsideWord.ReplaceAllString(text, "")
	}
	text = fillerWord.ReplaceAllString(rangeWord.ReplaceAllString(text, "-"), "")
	for part := range strings.SplitSeq(text, ";") {
		words := strings.Fields(strings.ReplaceAll(part, ",", " "))
		var days period
		var hours []period
		for _, word := range words {
			if from, to, isHours := parseHours(word); isHours {
				hours = append(hours, period{from: from, to: to})
			} else if !days.addDays(word) {
				return nil, false, &ScheduleError{word}
			}
		}
		if days == (period{}) {
			days.addDays("mon-sun")
		}
		if hours == nil && len(words) > 0 {
			hours = []period{{to: minutesInDay}}
		}
		for _, h := range hours {
			periods = append(periods, period{days.days, days.holidays, h.from, h.to})
		}
	}
	return periods, outside, nil
}

func parseHours(word string) (from, to int, ok bool) {
	match := hourRange.FindStringSubmatch(word)
	if match == nil {
		return 0, 0, false
	}
	n := func(i int) int { value, _ := strconv.Atoi(match[i]); return value }
	from, to = n(1)*60+n(2), n(3)*60+n(4)
	return from, to, from < minutesInDay && to <= minutesInDay && from != to
}

func (p *period) addDays(word string) (ok bool) {
	if word == "holidays" || word == "feriados" {
		p.holidays = true
		return true
	}
	first, last, isRange := strings.Cut(word, "-")
	if !isRange {
		last = first
	}
	for _, names := range dayNames {
		if from, to := slices.Index(names, first), slices.Index(names, last); from >= 0 && to >= 0 {
			for p.days[to] = true; from != to; from = (from + 1) % len(names) {
				p.days[from] = true
			}
			return true
		}
	}
	return false
}

// Check says what is wrong with a schedule.
func (s Schedule) Check() error {
	_, _, err := s.parse()
	return err
}

// InForce tells whether one of a subscriber's schedules is in force.
func (s *Site) InForce(schedule Schedule, of *Subscriber, now func() time.Time) bool {
	if schedule == "" {
		return false
	}
	periods, outside, _ := schedule.parse() // it was checked when it was set
	t := now().In(s.Zone(of))
	minute := t.Hour()*60 + t.Minute()
	return outside != slices.ContainsFunc(periods, func(p period) bool {
		on := func(day time.Time) bool {
			holiday := s.holidays.has(day)
			return p.holidays && holiday || p.days[day.Weekday()] && (!outside || !holiday)
		}
		if p.from < p.to {
			return on(t) && p.from <= minute && minute < p.to
		}
		return on(t) && p.from <= minute || on(t.AddDate(0, 0, -1)) && minute < p.to
	})
}
