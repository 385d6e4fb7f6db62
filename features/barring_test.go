package features

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/internal/telephony"
)

func TestBarringCodes(t *testing.T) {
	w := newWorld(t)
	w.dialogue("201",
		"*#34#", "BARRAMENTO NÃO ATIVO",
		"#34*1234#", "BARRAMENTO NÃO ATIVO",
		"*34*99991#", "BARRAMENTO NÃO ATIVO",
		"*34*12349#", "BARRAMENTO NÃO ATIVO",
		"*34*1234#", "FACILIDADE REJEITADA",
		"*34*12#", "FACILIDADE REJEITADA",
		"*34#", "FACILIDADE REJEITADA",
		"*34*12343#", "BARRAMENTO ATIVO",
		"*34*1234*1#", "BARRAMENTO ATIVO",
		"*34*12341#", "BARRAMENTO ATIVO",
		"*#34#", "BARRAMENTO ATIVO *1*3*",
		"*#35#", "BARRAMENTO NÃO ATIVO",
		"#34*9999#", "FACILIDADE REJEITADA",
		"*03*1234*5678*5679#", "FACILIDADE REJEITADA",
		"*03*1234*5678*5678#", "FACILIDADE ACEITE",
		"#34*1234#", "FACILIDADE REJEITADA",
		"#34*5678#", "BARRAMENTO CANCELADO",
	)
	stored, _ := json.Marshal(w.subscribers["201"].PIN)
	if text := fmt.Sprint(string(stored), telephony.StopBarring{PIN: "5678"}, w.records[len(w.records)-2].Detail); strings.Contains(text, "5678") {
		t.Errorf("the PIN shows in %s", text)
	}
}

func TestWrongPINsBlockControl(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		for range 4 {
			w.key("201", "*34*00001#")
		}
		w.set("201", "*34*12341#") // and the count starts again
		for range 5 {
			w.key("201", "#35*0000#")
		}
		time.Sleep(15*time.Minute - time.Second)
		w.dialogue("201", "#34*1234#", "FACILIDADE REJEITADA", "*03*1234*1111*1111#", "FACILIDADE REJEITADA")
		time.Sleep(time.Second)
		w.dialogue("201", "#34*1234#", "BARRAMENTO CANCELADO")
	})
}

func TestDemandedPINChange(t *testing.T) {
	w := newWorld(t)
	w.subscribers["201"].PIN.MustChange = true
	w.dialogue("201",
		"*34*12341#", "BARRAMENTO NÃO ATIVO",
		"*03*1234*1234*1234#", "FACILIDADE REJEITADA",
		"*03*1234*4321*4321#", "FACILIDADE ACEITE",
		"*34*43211#", "BARRAMENTO ATIVO",
	)
}

func TestNoSpellingEscapesItsClass(t *testing.T) {
	w := newWorld(t)
	w.subscribers["201"].Fixed.Outgoing = telephony.Same([]int{2, 3})
	for _, dialled := range []string{
		foreign, "+442079460000", "0" + foreign, "1020" + foreign, "9" + foreign, "00-44-20-7946-0000", "-" + foreign, foreign + "x", foreign + "#",
		premium, "+351" + premium, "00351" + premium, "0" + premium, premium + "0", "*33*1234#" + premium, "#31#" + premium,
	} {
		w.expect(w.call("201", dialled), refusedAsBarred)
	}
	w.expect(w.call("201", mobile), "the PBX dials "+mobile)
}

func TestBarringForAWholeAccess(t *testing.T) {
	w := newWorld(t)
	w.subscribers["201"].MSN, w.subscribers["201"].BarsAccess = []Number{"205"}, true
	w.set("201", "*34*12344#")
	w.expect(w.call("205", mobile), refusedAsBarred)
	w.set("201", "#34*1234#")
	w.expect(w.call("205", mobile), "the PBX dials "+mobile)
}

func TestBarringPerBasicService(t *testing.T) {
	w := newWorld(t)
	w.set("201", "*34*1234*4*3#")
	w.expect(w.call("201", mobile), "the PBX dials "+mobile)
	w.expect(w.Place(w, w.subscribers["201"], telephony.Request{Target: mobile, Basic: telephony.Fax}), refusedAsBarred)
}

func TestBarringAppliesWhenTheLegIsMade(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*21*"+foreign+"#", "*34*12342#")
	w.expect(w.call("201", "202"), refusedAsBarred)
}

func TestDeletedProgramStillBars(t *testing.T) {
	w := newWorld(t)
	w.subscribers["201"].Fixed.Outgoing = telephony.Same([]int{77})
	w.expect(w.call("201", mobile), refusedAsBarred)
	w.expect(w.call("201", "202"), "202 rings")
}

func TestSitePrograms(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) {
		c.Barring.Outgoing[200] = telephony.Program{Classes: []string{"international"}, Prefixes: []string{"+35196"}, Except: []string{"0034"}}
	})
	w.set("201", "*34*1234200#")
	w.expect(w.call("201", foreign), refusedAsBarred)
	w.expect(w.call("201", "961234567"), refusedAsBarred)
	w.expect(w.call("201", "+34912345678"), "the PBX dials +34912345678")
}

func TestAbbreviatedCodes(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) { c.Limits.Abbreviations = 2 })
	w.dialogue("201",
		"#19*5*202#", "LISTA VAZIA",
		"*19*0*202#", "LISTA NÃO ATUALIZADA",
		"*19*100*202#", "LISTA NÃO ATUALIZADA",
		"*19*5*"+mobile+"#", "LISTA ATUALIZADA",
		"*19*6*202#", "LISTA ATUALIZADA",
		"*19*7*203#", "LISTA CHEIA",
		"*19*6*203#", "LISTA ATUALIZADA",
		"*#19*0*00351"+mobile+"#", "NÚMERO EXISTENTE, 05",
		"*#19*0*204#", "NÚMERO NÃO EXISTENTE",
		"*#19*6*203#", "RELAÇÃO EXISTENTE",
		"*#19*9*204#", "NÚMERO NÃO EXISTENTE",
		"*#19*5*203#", "PESQUISA NÃO EFETUADA",
		"*#19*6*204#", "PESQUISA NÃO EFETUADA",
		"#19*5*203#", "LISTA NÃO ATUALIZADA",
		"#19*6*203#", "LISTA ATUALIZADA",
	)
	w.expect(w.call("201", "*19*6#"), "the call is refused with cause 29 and FACILIDADE REJEITADA")
	w.set("201", "*34*12344#")
	w.expect(w.call("201", "*19*5#"), refusedAsBarred)
}

func TestFirstPIN(t *testing.T) {
	w := newWorld(t)
	w.dialogue("201", "*03**5678*5678#", "FACILIDADE REJEITADA") // it has one
	for _, number := range numbers {
		w.subscribers[number].PIN = telephony.PIN{}
	}
	if reply := w.key("202", "*34*56782#"); reply.Accepted || !slices.Contains(reply.Notice.Speech(), sayNoPIN) {
		t.Errorf("barring without a PIN: %v, %v", reply.Accepted, reply.Notice.Speech())
	}
	w.dialogue("202", "*03**5678*5679#", "FACILIDADE REJEITADA", "*03**5678*5678#", "FACILIDADE ACEITE",
		"*34*56782#", "BARRAMENTO ATIVO", "*03**1111*1111#", "FACILIDADE REJEITADA")

	w.subscribers["203"].Barring.Outgoing = telephony.Same([]int{2})
	w.dialogue("203", "*03**5678*5678#", "FACILIDADE REJEITADA")
	w.subscribers["205"].MSN, w.subscribers["205"].BarsAccess = []Number{"204"}, true
	w.subscribers["204"].Holders = []*telephony.Subscriber{w.subscribers["205"]}
	w.dialogue("204", "*03**5678*5678#", "FACILIDADE REJEITADA")
}
