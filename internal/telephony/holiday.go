package telephony

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// portugueseHolidays are the national ones.
func portugueseHolidays() []string {
	return strings.Fields("01-01 easter-2 easter 04-25 05-01 easter+60 06-10 08-15 10-05 11-01 12-01 12-08 12-25")
}

// holidays are dates, yearly or not, and days counted from Easter Sunday.
type holidays struct {
	dates      []string
	fromEaster []int
}

const yearly = "01-02"

func parseHolidays(list []string) (h holidays, err error) {
	for _, day := range list {
		_, yearlyErr := time.Parse(yearly, day)
		_, dateErr := time.Parse(time.DateOnly, day)
		shift, moves := strings.CutPrefix(day, "easter")
		days, shiftErr := strconv.Atoi(shift)
		switch {
		case yearlyErr == nil || dateErr == nil:
			h.dates = append(h.dates, day)
		case moves && (shift == "" || shiftErr == nil):
			h.fromEaster = append(h.fromEaster, days)
		default:
			return h, fmt.Errorf("holidays: %q is not a day such as 12-25, 2027-06-13 or easter-47", day)
		}
	}
	return h, nil
}

func (h holidays) has(day time.Time) bool {
	return slices.Contains(h.dates, day.Format(yearly)) || slices.Contains(h.dates, day.Format(time.DateOnly)) ||
		slices.Contains(h.fromEaster, day.YearDay()-easter(day.Year()).YearDay())
}

// easter is Gauss's rule for the Gregorian calendar, with Lichtenberg's correction.
func easter(year int) time.Time {
	leapCenturies := (3*(year/100) + 3) / 4
	moon := (19*(year%19) + 15 + leapCenturies - (8*(year/100)+13)/25) % 30
	fullMoon := 21 + moon - (moon+year%19/11)/29
	day := time.Date(year, time.March, fullMoon, 0, 0, 0, 0, time.UTC)
	return day.AddDate(0, 0, 7-int(day.Weekday()))
}
