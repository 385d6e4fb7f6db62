package features

import (
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

func (w *world) grantOverride(level int, methods ...telephony.OverrideMethod) {
	w.subscribers["201"].Override = telephony.OverrideRights{Level: level, Methods: methods}
}

// TestDNDInteractions has the rules of ETS 300 363, clause 6.3, with 201 as the caller.
func TestDNDInteractions(t *testing.T) {
	for clause, test := range map[string]func(*world){
		"6.3.7 CFU beats DND": func(w *world) {
			w.set("202", "*26#", "*21*203#")
			w.expect(w.call("201", "202"), "203 rings")
		},
		"6.3.7 DND at the forwarded-to number": func(w *world) {
			w.set("202", "*21*203#")
			w.set("203", "*26#")
			w.expect(w.call("201", "202"), refusedByDND)
		},
		"6.3.8 DND beats CFB": func(w *world) {
			w.set("202", "*26#", "*67*203#")
			w.presence["202"] = telephony.Busy
			w.expect(w.call("201", "202"), refusedByDND)
		},
		"6.3.8 DND at the forwarded-to number": func(w *world) {
			w.set("202", "*67*203#")
			w.set("203", "*26#")
			w.expect(w.after(w.call("201", "202"), telephony.FoundBusy), refusedByDND)
		},
		"6.3.9 DND beats CFNR": func(w *world) {
			w.set("202", "*26#", "*61*203#")
			w.expect(w.call("201", "202"), refusedByDND)
		},
		"6.3.9 DND after CFNR and CFU": func(w *world) {
			w.set("202", "*61*203#")
			w.set("203", "*21*204#")
			w.set("204", "*26#")
			w.expect(w.after(w.call("201", "202"), telephony.Unanswered), refusedByDND)
		},
		"6.2.1 DND holds for its basic service alone": func(w *world) {
			w.set("202", "*26*2#")
			w.expect(w.call("201", "202"), "202 rings")
			w.expect(w.Place(w, w.subscribers["201"], telephony.Request{Target: "202", Basic: telephony.Video}), refusedByDND)
		},
		"6.1.1 outgoing calls are unaffected": func(w *world) {
			w.set("201", "*26#")
			w.expect(w.call("201", "202"), "202 rings")
		},
	} {
		t.Run(clause, func(t *testing.T) { test(newWorld(t)) })
	}
}

// TestDNDNotification is 6.3.1, 6.3.3, 6.3.4 and 6.3.6.
func TestDNDNotification(t *testing.T) {
	for _, test := range []struct {
		dialled                  string
		seesWithheld, identified bool
	}{{"202", false, true}, {"#31#202", false, false}, {"#31#202", true, true}} {
		w := newWorld(t)
		w.subscribers["201"].Name = "Conceição"
		w.subscribers["202"].DND = telephony.DNDOptions{Notify: true, SeesWithheld: test.seesWithheld}
		w.set("202", "*26#")
		text := w.call("201", test.dialled).Tells[0].Notice.String()
		if strings.Contains(text, "201") != test.identified || strings.Contains(text, "Conceição") != test.identified {
			t.Errorf("%+v: told %q", test, text)
		}
	}
}

// TestOverrideLevels is 6.3.10 and 7.3.10.
func TestOverrideLevels(t *testing.T) {
	for capability := 1; capability <= telephony.MaxLevel; capability++ {
		for protection := range telephony.MaxLevel + 1 {
			w := newWorld(t)
			w.grantOverride(capability, telephony.ByNetwork)
			w.subscribers["202"].DND.Protection = protection
			w.set("202", "*26#")
			if rings := w.call("201", "202").Action == telephony.Ring; rings != (capability > protection) {
				t.Errorf("capability %d, protection %d: rings = %t", capability, protection, rings)
			}
		}
	}
}

// TestOverrideInteractions has the rules of clauses 7.2 to 7.4.
func TestOverrideInteractions(t *testing.T) {
	for clause, test := range map[string]func(*world){
		"7.2.3.2 an immediate request without the method is ignored": func(w *world) {
			w.grantOverride(3, telephony.OnConsultation)
			w.set("202", "*26#")
			w.expect(w.call("201", "*27#202"), consulted)
		},
		"7.2.2.2 consultation only when it could succeed": func(w *world) {
			w.grantOverride(1, telephony.OnConsultation)
			w.subscribers["202"].DND.Protection = 1
			w.set("202", "*26#")
			w.expect(w.call("201", "202"), refusedByDND)
		},
		"7.2.3.2 the level is checked again on the request": func(w *world) {
			w.grantOverride(1, telephony.OnConsultation)
			w.set("202", "*26#")
			offered := w.call("201", "202")
			w.subscribers["202"].DND.Protection = 1
			w.expect(w.OverrideDND(w, offered.Attempt, w.subscribers["201"]), refusedByDND)
		},
		"7.3.7 an override holds through CFU": func(w *world) {
			w.grantOverride(1, telephony.Immediately)
			w.set("202", "*21*203#")
			w.set("203", "*26#")
			w.expect(w.call("201", "*27#202"), "203 rings")
		},
		"7.3.7 consultation applies to the forwarded-to number": func(w *world) {
			w.grantOverride(1, telephony.OnConsultation)
			w.set("202", "*21*203#")
			w.set("203", "*26#")
			w.expect(w.OverrideDND(w, w.call("201", "202").Attempt, w.subscribers["201"]), "203 rings")
		},
		"7.3.7 no override after CFNR and CFU": func(w *world) {
			w.grantOverride(3, telephony.ByNetwork)
			w.set("202", "*61*203#")
			w.set("203", "*21*204#")
			w.set("204", "*26#")
			w.expect(w.after(w.call("201", "202"), telephony.Unanswered), refusedByDND)
		},
		"7.3.8 CFB proceeds, and the override holds": func(w *world) {
			w.grantOverride(1, telephony.Immediately)
			w.set("202", "*26#", "*67*203#")
			w.set("203", "*26#")
			w.presence["202"] = telephony.Busy
			w.expect(w.call("201", "*27#202"), "203 rings")
		},
		"7.3.8 consultation applies to the forwarded-to number": func(w *world) {
			w.grantOverride(1, telephony.OnConsultation)
			w.set("202", "*67*203#")
			w.set("203", "*26#")
			offered := w.after(w.call("201", "202"), telephony.FoundBusy)
			w.expect(offered, consulted)
			w.expect(w.OverrideDND(w, offered.Attempt, w.subscribers["201"]), "203 rings")
		},
		"7.3.9 CFNR proceeds": func(w *world) {
			w.grantOverride(1, telephony.Immediately)
			w.set("202", "*26#", "*61*203#")
			w.expect(w.after(w.call("201", "*27#202"), telephony.Unanswered), "203 rings")
		},
		"7.3.9 neither override nor consultation after CFNR": func(w *world) {
			w.grantOverride(3, telephony.Immediately, telephony.OnConsultation)
			w.set("202", "*61*203#")
			w.set("203", "*26#")
			w.expect(w.after(w.call("201", "*27#202"), telephony.Unanswered), refusedByDND)
		},
		"7.4 a trunk's automatic level": func(w *world) {
			w.Trunks = map[telephony.Phone]telephony.Trunk{"hospital": {OverrideLevel: 1}}
			w.set("202", "*26#")
			w.expect(w.Arrive(w, w.OutsideAttempt(telephony.Party{}, "hospital", "202", telephony.Voice, nil)), "202 rings")
			w.expect(w.Arrive(w, w.OutsideAttempt(telephony.Party{}, "carrier", "202", telephony.Voice, nil)), refusedByDND)
		},
	} {
		t.Run(clause, func(t *testing.T) { test(newWorld(t)) })
	}
}

// TestDNDControl is 6.2.2.1 and 6.2.3.1.
func TestDNDControl(t *testing.T) {
	w := newWorld(t)
	w.subscribers["201"].MSN = []Number{"205"}
	w.subscribers["203"].Attendant = true
	w.subscribers["204"].Grants = telephony.Grants{telephony.DND: {telephony.Fax}}
	w.dialogue("201",
		"*#26#", "INATIVO",
		"*26*1#", "FACILIDADE ATIVA",
		"*#26#", "NÃO INCOMODAR ATIVO *1* NÍVEL 0",
		"*26**205*2#", "FACILIDADE ATIVA",
		"*#26**205#", "NÃO INCOMODAR ATIVO *1*2*3* NÍVEL 0",
		"*26**202#", "FACILIDADE REJEITADA",
		"*#26**202#", "FACILIDADE REJEITADA",
		"*26*4#", "ENTRADA INCORRETA",
		"*26***9#", "ENTRADA INCORRETA",
	)
	w.dialogue("203", "#26**201#", "FACILIDADE DESATIVADA", "*#26**201#", "INATIVO", "*26**299#", "FACILIDADE REJEITADA")
	w.dialogue("204", "*26*1#", "FACILIDADE REJEITADA", "*26#", "FACILIDADE ATIVA", "*#26#", "NÃO INCOMODAR ATIVO *3* NÍVEL 0")
}
