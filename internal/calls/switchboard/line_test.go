package switchboard

import (
	"strings"
	"testing"
	"time"
)

// The states of 201's calls.
const (
	idle       = ""
	talking    = "201 calls 202;"
	calling    = "201 dials 202;"
	dialTone   = talking + "201 keys *14#;"
	consulting = dialTone + "201 keys 203#;"
	twoCalls   = consulting + "203 answers;"
	twoLines   = talking + "201 holds; 201 calls 203;"
	threeWay   = twoCalls + "201 keys *71#;"
	oneWaits   = "201 sets *15#;" + talking + "203 dials 201;"
	conferring = talking + "201 keys *28#; 201 keys *14#203#; 203 answers; 201 keys *29*1#;"
	parked     = talking + "201 keys *22*5#; wait 5s;"
)

func TestTransitions(t *testing.T) {
	const (
		rejected, notExecuted, invalid = "FACILIDADE REJEITADA", "FACILIDADE NÃO EXECUTADA", "ESTADO INVÁLIDO"
		held, transferred, notMoved    = "CHAMADA SUSPENSA", "TRANSFERÊNCIA EXECUTADA", "TRANSFERÊNCIA NÃO EXECUTADA"
		three, private                 = "CONFERÊNCIA ATIVA", "CONFERÊNCIA DESLIGADA"
		// A refused code leaves everything as it was.
		same = "same"
	)
	for _, test := range []struct{ state, event, text, hearing string }{
		{idle, "201 dials *14#", rejected, same},
		{idle, "201 dials #22*5#", "CALL ID INVÁLIDO", same},
		{idle, "201 dials *28#", "CONFERÊNCIA*1*ESTABELECIDA", "201:music"},
		{idle, "201 dials *28*1#", "ENTRADA INCORRETA", same},

		{calling, "201 keys *14#", rejected, "201:tone-ringback 202:ringing"},
		{calling, "201 keys *28#", invalid, "201:tone-ringback 202:ringing"},

		{talking, "201 keys *14#", held, "201:tone-dial 202:music"},
		{talking, "201 holds", "", "202:music"},
		{talking, "201 keys #14#", notExecuted, same},
		{talking, "201 keys *13#", notMoved, same},
		{talking, "201 keys *71#", rejected, same},
		{talking, "201 keys #71#", rejected, same},
		{talking, "201 keys *22*100#", "CALL ID INVÁLIDO", same},
		{talking, "201 keys *22*5#", "FACILIDADE ATIVA", "202:music"},
		{talking, "201 keys *39#", "MCID SEM SUCESSO", same},
		{talking, "201 refers 203", transferred, "202:tone-ringback 203:ringing"},
		{talking, "201 refers *21*203#", rejected, same},
		{talking, "202 keys *14#; 201 keys *14#; 202 keys #14#", held, "201:tone-dial 202:music"},

		{dialTone, "201 keys #14#", "", "201+202"},
		{dialTone, "201 keys *14#", notExecuted, same},
		{dialTone, "201 keys 203; wait 5s; 203 answers", "", "201+203 202:music"},
		{dialTone, "201 keys 112; wait 2s; trunk answers", "", "201+trunk 202:music"},
		{dialTone, "201 keys *21*204#", "FACILIDADE ACEITE", same},
		{dialTone, "201 ends", held, "201:ringing 202:tone-ringback"},
		{dialTone, "202 ends", "", ""},
		{dialTone, "201 keys 20; 202 ends; 201 keys 3#; 203 answers", "", "201+203"},

		{consulting, "201 keys #14#", "", "201+202"},
		{consulting, "201 keys *71#", rejected, same},
		{consulting, "201 keys *13#", transferred, "202:tone-ringback 203:ringing"},
		{consulting, "201 keys *13#; wait 61s; 201 answers", transferred, "201+202"},
		{consulting, "203 refuses", "OCUPADO", "201:tone-dial 202:music"},

		{twoCalls, "201 keys *14#", notExecuted, same},
		{twoCalls, "201 keys #14#", held, "201+202 203:music"},
		{twoCalls, "201 keys *13#", transferred, "202+203"},
		{twoCalls, "201 keys *71#", three, "201+202+203"},
		{twoCalls, "201 keys *22*1#; 201 keys #14#", "FACILIDADE ATIVA", "201+202 203:music"},
		{twoCalls, "202 ends", "", "201+203"},
		{twoCalls, "203 ends", "", "201:tone-dial 202:music"},
		{twoCalls, "201 ends; wait 1s; 201 answers", "", "201+202"},

		{twoLines, "201 keys #14#", held, "201+202 203:music"},
		{twoLines, "201 keys *13#", transferred, "202+203"},
		{twoLines, "201 transfers", transferred, "202+203"},
		{twoLines, "201 keys *71#", three, "201+202+203"},
		{twoLines, "201 keys *71#; 203 ends", private, "201+202"},
		{twoLines, "201 keys *71#; 201 ends", three, "202:music"},
		{twoLines, "201 keys *71#; 201 drops", private, "201+203"},

		{threeWay, "201 keys #71#", private, "201+203 202:music"},
		{threeWay, "201 keys *14#", notExecuted, same},
		{threeWay, "201 keys *13#", notMoved, same},
		{threeWay, "201 keys *28#", invalid, same},
		{threeWay, "202 keys *14#", "", "201+203 202:tone-dial"},
		{threeWay, "201 holds", "", "202+203"},
		{threeWay, "202 ends", private, "201+203"},
		{threeWay, "203 ends", private, "201+202"},
		{threeWay, "201 ends", "", ""},

		{oneWaits, "201 keys *14#", held, "201+203 202:music"},
		{oneWaits, "201 holds; 201 answers", "", "201+203 202:music"},
		{oneWaits, "201 keys *12*204#; 204 answers", "FACILIDADE ACEITE", "201+202 203+204"},
		{oneWaits, "201 ends; 201 answers", "", "201+203"},
		{oneWaits, "203 ends", "CHAMADA EM ESPERA", "201+202"},

		{conferring, "201 keys #30*1#", "ISOLAMENTO BEM SUCEDIDO", "201+203 202:music"},
		{conferring, "201 keys *31*1*2#", "SEPARAÇÃO EFETUADA", "201+203 202:music"},
		{conferring, "201 keys *31*2*2#", "CONFERÊNCIA INEXISTENTE", same},
		{conferring, "201 keys #29*2#", "CONFERENTE DESLIGADO", "201+202"},
		{conferring, "201 keys #29*3#", "CONFERENTE INEXISTENTE", same},
		{conferring, "201 keys *29*1#", invalid, same},
		{conferring, "201 keys *22*1#", rejected, same},
		{conferring, "201 refers 204", notMoved, same},
		{conferring, "201 keys *14#", held, "201:tone-dial 202+203"},
		{conferring, "202 keys #29*2#", "", same},
		{conferring, "202 holds", "", "201+203"},
		{conferring, "202 ends", "CONFERENTE#1#DESLIGADO", "201+203"},
		{conferring, "202 ends; 201 keys *14#204#; 204 answers; 201 keys *29*1#", "CONFERÊNCIA*1*ESTABELECIDA COM#1#", "201+203+204"},
		{conferring, "201 ends", "", ""},

		{parked, "201 dials #22*5#", "CHAMADA REESTABELECIDA", "201+202"},
		{parked, "203 dials #22*5#", "", same},
		{parked, "wait 3m", "", ""},
	} {
		// Whatever holds must hold in the next process too.
		for _, between := range []string{"", "wait 1s; stop; start;"} {
			t.Run(test.state+between+test.event, func(t *testing.T) {
				onRig(t, func(r *rig) {
					const speech = 9 * time.Second
					r.play(test.state + between + "wait 9s")
					want := test.hearing
					if want == same {
						want = join(r.pbx.hearing())
					}
					r.play(test.event)
					r.wait(speech)
					if r.expect(want); test.text != "" {
						r.expectText("201", test.text)
					}
				})
			})
		}
	}
}

func join(entries []string) string { return strings.Join(entries, " ") }
