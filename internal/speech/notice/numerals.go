package notice

import (
	"fmt"
	"strconv"
)

var (
	belowTwenty = [20]phrase{
		{"zero", "zero"}, {"um", "one"}, {"dois", "two"}, {"três", "three"}, {"quatro", "four"},
		{"cinco", "five"}, {"seis", "six"}, {"sete", "seven"}, {"oito", "eight"}, {"nove", "nine"},
		{"dez", "ten"}, {"onze", "eleven"}, {"doze", "twelve"}, {"treze", "thirteen"},
		{"catorze", "fourteen"}, {"quinze", "fifteen"}, {"dezasseis", "sixteen"},
		{"dezassete", "seventeen"}, {"dezoito", "eighteen"}, {"dezanove", "nineteen"},
	}
	tens = [10]phrase{
		2: {"vinte", "twenty"}, {"trinta", "thirty"}, {"quarenta", "forty"}, {"cinquenta", "fifty"},
		{"sessenta", "sixty"}, {"setenta", "seventy"}, {"oitenta", "eighty"}, {"noventa", "ninety"},
	}

	counts  = recordCounts()
	hours   = recordSeries("hour", 24, hourWords)
	minutes = recordSeries("minute", 60, minuteWords)
	symbols = map[rune]Prompt{
		'*': record("star", "asterisco", "star"),
		'#': record("hash", "cardinal", "hash"),
		'+': record("plus", "mais", "plus"),
	}
)

// spell speaks a number or a code key by key, and skips what is not a key.
func spell(keys string) []Prompt {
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

// count speaks n in words up to 99, and digit by digit beyond.
func count(n int) []Prompt {
	if n < 0 || n >= len(counts) {
		return spell(strconv.Itoa(n))
	}
	return counts[n]
}

// withCount adds a small number to the text and the speech.
func (n Notice) withCount(value int) Notice { return n.with(strconv.Itoa(value)).say(count(value)...) }

// withTime adds a time of the 24-hour clock to the text and the speech.
func (n Notice) withTime(hour, minute int) Notice {
	n = n.with(fmt.Sprintf(" %02d:%02d", hour, minute))
	if hour < 0 || hour >= len(hours) || minute < 0 || minute >= len(minutes) {
		return n.say(count(hour)...).say(count(minute)...)
	}
	return n.say(hours[hour], minutes[minute])
}

// recordCounts builds 21 from "vinte e" and "um", which spares a site that
// records its own voice most of a hundred files.
func recordCounts() (counts [100][]Prompt) {
	for n, prompt := range recordSeries("number", len(belowTwenty), cardinal) {
		counts[n] = []Prompt{prompt}
	}
	for n := len(belowTwenty); n < len(counts); n += 10 {
		id, words := Prompt(fmt.Sprint("number-", n)), cardinal(n)
		counts[n] = []Prompt{record(id, words.portuguese, words.english)}
		leading := record(id+"-and", words.portuguese+" e", words.english)
		for unit := 1; unit < 10; unit++ {
			counts[n+unit] = []Prompt{leading, counts[unit][0]}
		}
	}
	return counts
}

func recordSeries(name string, length int, words func(int) phrase) []Prompt {
	series := make([]Prompt, length)
	for n := range series {
		series[n] = record(Prompt(fmt.Sprint(name, "-", n)), words(n).portuguese, words(n).english)
	}
	return series
}

// cardinal is the words for 0 to 99.
func cardinal(n int) phrase {
	if n < len(belowTwenty) {
		return belowTwenty[n]
	}
	ten, unit := tens[n/10], belowTwenty[n%10]
	if n%10 == 0 {
		return ten
	}
	return phrase{ten.portuguese + " e " + unit.portuguese, ten.english + "-" + unit.english}
}

// feminineHours is where the Portuguese numeral agrees with "hora".
var feminineHours = map[int]string{1: "uma hora", 2: "duas horas", 21: "vinte e uma horas", 22: "vinte e duas horas"}

func hourWords(hour int) phrase {
	words := cardinal(hour)
	if agreed, differs := feminineHours[hour]; differs {
		return phrase{agreed, words.english}
	}
	return phrase{words.portuguese + " horas", words.english}
}

func minuteWords(minute int) phrase {
	words := cardinal(minute)
	switch {
	case minute == 0:
		return phrase{"em ponto", "hundred hours"}
	case minute < 10:
		return phrase{"e " + words.portuguese, "oh " + words.english}
	default:
		return phrase{"e " + words.portuguese, words.english}
	}
}
