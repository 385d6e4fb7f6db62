package numbering

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var costly = ClassesOf(International, Premium, Audiotext)

func TestEmergencySpellings(t *testing.T) {
	plan := mustPlan(t, DefaultConfig())
	got := plan.EmergencySpellings()
	if want := []string{"000351112", "00351112", "0112", "112", "+351112"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, spelling := range got {
		if r := plan.Read(spelling); !r.Emergency() || r.Number != "112" {
			t.Errorf("%s reads as %s (%s)", spelling, r.Number, r.Classes)
		}
	}
}

func TestAllowing(t *testing.T) {
	for _, c := range []struct {
		country          string
		barred           Classes
		allowed, refused string
	}{
		{"PT", costly, "201 112 0112 118 212345678 0912345678 +351808123456 1020800123456", "760123456 0601123456 00442079460000 9123456789 *97"},
		{"PT", ClassesOf(Mobile), "+442079460000 000442079460000 00351760123456", "00351912345678 +351912345678"},
		{"PT", ^Classes(0), "112 +351112", "201 118 212345678"},
		{"PT", 0, "201 760123456 9123456789 +442079460000", "*97"},
		{"ES", costly, "201 112 612345678 +34912345678", "803123456 00351912345678"},
		{"GB", costly, "201 999 02079460000 07400123456", "09098790000 00351912345678"},
		{"BR", costly, "201 190 1123456789", "0021351912345678"},
	} {
		allowing := regexp.MustCompilePOSIX(mustPlan(t, configFor(c.country)).Allowing(c.barred))
		for dialled := range strings.FieldsSeq(c.allowed) {
			if !allowing.MatchString(dialled) {
				t.Errorf("%s, barring %s: %s is refused", c.country, c.barred, dialled)
			}
		}
		for dialled := range strings.FieldsSeq(c.refused) {
			if allowing.MatchString(dialled) {
				t.Errorf("%s, barring %s: %s is allowed", c.country, c.barred, dialled)
			}
		}
	}
}

var barrableClass = rapid.SampledFrom([]Class{
	Internal, Free, Fixed, Mobile, Nomadic, SharedCost, Premium, Audiotext, International, Short, Unknown,
})

// dialledString piles prefixes on numbers of about the right length.
var dialledString = rapid.StringMatching(
	`\+?(0|00|9|351|00351|10\d\d|44|34|1){0,3}(11[278]|18\d\d|\d{1,6}|(2\d|9[1-6]|30|6[04]|7[06]|80|55|44)\d{6,8}|\d{7,16})`)

func TestAllowingNeverPassesWhatReadBars(t *testing.T) {
	ambiguous := siteConfig()
	ambiguous.TrunkPrefixes, ambiguous.ExtensionDigits = []string{"0", "00", "9"}, 7
	for name, config := range map[string]Config{
		"PT": DefaultConfig(), "site": siteConfig(), "ambiguous": ambiguous,
		"ES": configFor("ES"), "GB": configFor("GB"), "US": configFor("US"),
	} {
		t.Run(name, func(t *testing.T) {
			plan := mustPlan(t, config)
			rapid.Check(t, func(t *rapid.T) {
				barred := ClassesOf(rapid.SliceOfN(barrableClass, 1, 4).Draw(t, "barred")...)
				expression := plan.Allowing(barred)
				if len(expression) > 3500 || strings.ContainsAny(expression, `\,"';{} `) || strings.Count(expression, "$") != 1 {
					t.Fatalf("no dialplan could hold %s", expression)
				}
				allowing := regexp.MustCompilePOSIX(expression)
				matched := rapid.StringMatching(expression)
				// With the default settings nothing is left out either, unless
				// barring the extension 0118 takes 118 with it.
				exact := name == "PT" && !barred.Has(Internal)
				for range 30 {
					dialled := rapid.OneOf(dialledString, matched).Draw(t, "dialled")
					classes := plan.Read(dialled).Classes
					passes := !classes.Intersects(barred | ClassesOf(Unknown))
					if got := allowing.MatchString(dialled); got != passes && (got || exact) {
						t.Fatalf("%s is %s, but the expression says %t", dialled, classes, got)
					}
				}
			})
		})
	}
}

func TestCanonicalFormIsStable(t *testing.T) {
	plan := mustPlan(t, DefaultConfig())
	rapid.Check(t, func(t *rapid.T) {
		number := plan.Canonical(dialledString.Draw(t, "dialled"))
		if again := plan.Canonical(string(number)); again != number {
			t.Fatalf("%s becomes %s", number, again)
		}
	})
}
