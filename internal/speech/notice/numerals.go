package notice

import (
	"fmt"
	"strconv"
)

var (
	belowTwenty = [20]Phrase{
		{"zero", "zero"}, {"um", "one"}, {"dois", "two"}, {"três", "three"}, {"quatro", "four"},
		{"cinco", "five"}, {"seis", "six"}, {"sete", "seven"}, {"oito", "eight"}, {"nove", "nine"},
		{"dez", "ten"}, {"onze", "eleven"}, {"doze", "twelve"}, {"treze", "thirteen"},
		{"catorze", "fourteen"}, {"quinze", "fifteen"}, {"dezasseis", "sixteen"},
		{"dezassete", "seventeen"}, {"dezoito", "eighteen"}, {"dezanove", "nineteen"},
	}
	tens = [10]Phrase{
		2: {"vinte", "twenty"}, {"trinta", "thirty"}, {"quarenta", "forty"}, {"cinquenta", "fifty"},
		{"sessenta", "sixty"}, {"setenta", "seventy"}, {"oitenta", "eighty"}, {"noventa", "ninety"},
	}

	counts  = recordCounts()
	hours   = recordSeries("hour", 24, hourWords)
	minutes = recordSeries("minute", 60, minuteWords)
	symbols = map[rune]Prompt{
		'*': Record("star", "asterisco", "star"),
		'#': Record("hash", "cardinal", "hash"),
		'+': Record("plus", "mais", "plus"),
	}
)

// Spell speaks a number or a code key by key, and skips what is not a key.
func Spell(keys string) []Prompt {
	var prompts []Prompt
	for _, key := range keys {
		if '0' <= key && key <= '9' {
			prompts = append(prompts, counts[key-'0']...)
		} else if symbol, isKey := symbols[key]; isKey {
			prompts = append(prompts, symbol)
		}
	}
	return prompts
}

// Count speaks n in words up to 99, and digit by digit beyond.
func Count(n int) []Prompt {
	if n < 0 || n >= len(counts) {
		return Spell(strconv.Itoa(n))
	}
	return counts[n]
}

// WithCount adds a small number to the text and the speech.
func (n Notice) WithCount(value int) Notice { return n.With(strconv.Itoa(value)).Say(Count(value)...) }

// WithTime adds a time of the 24-hour clock to the text and the speech.
func (n Notice) WithTime(hour, minute int) Notice {
	n = n.With(fmt.Sprintf(" %02d:%02d", hour, minute))
	if hour < 0 || hour >= len(hours) || minute < 0 || minute >= len(minutes) {
		return n.Say(Count(hour)...).Say(Count(minute)...)
	}
	return n.Say(hours[hour], minutes[minute])
}

// recordCounts builds 21 from "vinte e" and "um", which spares a site that
// records its own voice most of a hundred files.
func recordCounts() (counts [100][]Prompt) {
	for n, prompt := range recordSeries("number", len(belowTwenty), cardinal) {
		counts[n] = []Prompt{prompt}
	}
	for n := len(belowTwenty); n < len(counts); n += 10 {
		id, words := Prompt(fmt.Sprint("number-", n)), cardinal(n)
		counts[n] = []Prompt{Record(id, words.Portuguese, words.English)}
		leading := Record(id+"-and", words.Portuguese+" e", words.English)
		for unit := 1; unit < 10; unit++ {
			counts[n+unit] = []Prompt{leading, counts[unit][0]}
		}
	}
	return counts
}

func recordSeries(name string, length int, words func(int) Phrase) []Prompt {
	series := make([]Prompt, length)
	for n := range series {
		series[n] = Record(Prompt(fmt.Sprint(name, "-", n)), words(n).Portuguese, words(n).English)
	}
	return series
}

// cardinal is the words for 0 to 99.
func cardinal(n int) Phrase {
	if n < len(belowTwenty) {
		return belowTwenty[n]
	}
	ten, unit := tens[n/10], belowTwenty[n%10]
	if n%10 == 0 {
		return ten
	}
	return Phrase{ten.Portuguese + " e " + unit.Portuguese, ten.English + "-" + unit.English}
}

// feminineHours is where the Portuguese numeral agrees with "hora".
var feminineHours = map[int]string{1: "uma hora", 2: "duas horas", 21: "vinte e uma horas", 22: "vinte e duas horas"}

func hourWords(hour int) Phrase {
	words := cardinal(hour)
	if agreed, differs := feminineHours[hour]; differs {
		return Phrase{agreed, words.English}
	}
	return Phrase{words.Portuguese + " horas", words.English}
}

func minuteWords(minute int) Phrase {
	words := cardinal(minute)
	switch {
	case minute == 0:
		return Phrase{"em ponto", "hundred hours"}
	case minute < 10:
		return Phrase{"e " + words.Portuguese, "oh " + words.English}
	default:
		return Phrase{"e " + words.Portuguese, words.English}
	}
}
