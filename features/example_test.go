package features_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"telefonista/features"
	"telefonista/features/featurestest"
)

// A service with a code, a setting and a check: *43*number# sends outside
// callers to a colleague, and #43# stops that.
func Example() {
	colleague := features.NewSetting[string]("acme-colleague")
	office, err := featurestest.NewOffice(features.Service{
		Name:  "acme-colleague",
		Title: features.Text{Portuguese: "Chamadas externas para um colega", English: "Outside calls to a colleague"},
		Codes: []features.Code{{
			Digits: "43",
			Activate: &features.Procedure{Fields: []string{"N"}, Run: func(_ context.Context, request *features.Request) features.Reply {
				to := request.Fields[0]
				if !request.MayDivertTo(to) {
					return features.Reject(features.Rejected)
				}
				colleague.Set(request, to)
				return features.Confirm(features.Active.WithNumber(to), "to "+to)
			}},
			Deactivate: &features.Procedure{Run: func(_ context.Context, request *features.Request) features.Reply {
				colleague.Set(request, "")
				return features.Confirm(features.Deactivated, "off")
			}},
		}},
		Checks: []features.Check{{
			At:          features.BeforeRinging,
			Explanation: features.Text{Portuguese: "Um colega atende por {who}.", English: "A colleague answers for {who}."},
			Decide: func(_ context.Context, call features.Call) features.Decision {
				if to := colleague.Get(call.Subscriber); to != "" && len(call.Caller) != len(call.Subscriber.Number) {
					return features.Divert(to)
				}
				return features.Continue()
			},
		}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(office.Dial("201", "*43*202#"))
	fmt.Println(office.Dial("912345678", "201"))
	fmt.Println(office.Dial("203", "201"))
	// Output:
	// FACILIDADE ATIVA 202
	// 202 rings
	// 201 rings
}

// A service needs no code. This one keeps everybody from calling a competitor.
func ExampleRefuse() {
	office, err := featurestest.NewOffice(features.Service{
		Name:  "acme-competitor",
		Title: features.Text{Portuguese: "Concorrência", English: "Competitors"},
		Checks: []features.Check{{
			At:          features.OnDialling,
			Explanation: features.Text{Portuguese: "{who} não liga à concorrência.", English: "{who} does not call competitors."},
			Decide: func(_ context.Context, call features.Call) features.Decision {
				if strings.HasPrefix(string(call.Called), "2176500") {
					return features.Refuse(features.Rejected)
				}
				return features.Continue()
			},
		}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(office.Dial("201", "+351 217 650 098"))
	fmt.Println(office.Dial("201", "218000000"))
	// Output:
	// the call is refused with cause 21 and FACILIDADE REJEITADA
	// the PBX dials 218000000
}

var atLunch = features.NewNotice("acme-lunch", features.Text{Portuguese: "FECHADO PARA ALMOÇO", English: "CLOSED FOR LUNCH"})

func ExampleNewNotice() {
	office, err := featurestest.NewOffice(features.Service{
		Name:  "acme-shop",
		Title: features.Text{Portuguese: "Estado da loja", English: "State of the shop"},
		Codes: []features.Code{{
			Digits:      "44",
			Interrogate: &features.Procedure{Run: func(context.Context, *features.Request) features.Reply { return features.Answer(atLunch) }},
		}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(office.Dial("201", "*#44#"))
	// Output: FECHADO PARA ALMOÇO
}
