package admin

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/settings/roster"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// control edits one column of the subscriber file.
type control struct {
	roster.Cell
	Label   notice.Phrase
	Example string
	// One of Choices is picked, and any of Ticks. With neither the cell is typed.
	Choices, Ticks []option
}

type option struct {
	Value  string
	Label  notice.Phrase
	Ticked bool
}

type controlGroup struct {
	Title    notice.Phrase
	Everyday bool
	Controls []control
}

func typed(column, portuguese, english, example string) control {
	return control{Cell: roster.Cell{Column: column}, Label: words(portuguese, english), Example: example}
}

func chosen(column, portuguese, english string, choices ...option) control {
	return control{Cell: roster.Cell{Column: column}, Label: words(portuguese, english), Choices: choices}
}

func choice(value, portuguese, english string) option {
	return option{Value: value, Label: words(portuguese, english)}
}

var yes, no = choice("yes", "Sim", "Yes"), choice("no", "Não", "No")

func yesOrNo(column, portuguese, english string) control {
	return chosen(column, portuguese, english, yes, no)
}

func level(column, portuguese, english string) control {
	return chosen(column, portuguese, english, choice("0", "Nenhum", "None"), choice("1", "1", "1"), choice("2", "2", "2"), choice("3", "3", "3"))
}

var controlGroups = []controlGroup{
	{words("Pessoa", "Person"), true, []control{
		typed("name", "Nome", "Name", ""), typed("phones", "Contas de telefone na central", "Phone accounts on the PBX", ""),
		typed("public_number", "Número mostrado ao exterior", "Number shown outside", ""),
		chosen("language", "Língua do telefone", "The phone's language", choice("pt", "Português", "Portuguese"), choice("en", "Inglês", "English")),
		typed("pin", "Novo PIN", "New PIN", ""), yesOrNo("pin_change", "Tem de mudar o PIN", "Must change the PIN"),
		yesOrNo("attendant", "Controla os serviços dos outros", "Controls others' services"),
	}},
	{words("Chamadas que não pode fazer nem receber", "Calls that they cannot make or take"), true, []control{
		typed("barring_fixed", "Barramento fixo de saída", "Fixed outgoing barring", ""), typed("barring_fixed_incoming", "Barramento fixo de entrada", "Fixed incoming barring", ""),
	}},
	{words("Serviços atribuídos", "Granted services"), false, []control{typed("services", "Serviços", "Services", "")}},
	{words("Reencaminhamento", "Forwarding"), false, []control{
		chosen("tell_caller", "Avisar quem liga", "Tell the caller", yes, no, choice("number", "Sim, com o número", "Yes, with the number")),
		yesOrNo("diversion_hide_number", "Ocultar o número ao destino", "Hide the number from the target"),
		yesOrNo("diversion_notify", "Avisar de cada reencaminhamento", "Tell of each forwarded call"),
		typed("forward_schedule", "Horário de reencaminhamento", "Forwarding schedule", ""), typed("forward_schedule_to", "Destino nesse horário", "Target on that schedule", ""),
		typed("screening", "Listas de seleção", "Screening lists", "1=only:201|91*:203"),
	}},
	{words("Não incomodar e chamadas anónimas", "Do not disturb and anonymous calls"), false, []control{
		typed("dnd_schedule", "Horário de não incomodar", "Do not disturb schedule", ""), yesOrNo("dnd_voicemail", "Enviar para o correio de voz", "Send calls to voicemail"),
		yesOrNo("dnd_notify", "Avisar de cada chamada rejeitada", "Tell of each rejected call"), yesOrNo("dnd_sees_withheld", "O aviso mostra números ocultos", "That notice shows withheld numbers"),
		level("dnd_protection", "Nível de proteção", "Protection level"), level("dndo_level", "Nível para ultrapassar o dos outros", "Level for overriding others'"),
		typed("dndo_methods", "Formas de ultrapassar", "Ways to override", "immediate consultation"), yesOrNo("acr_voicemail", "Anónimas para o correio de voz", "Anonymous calls to voicemail"),
	}},
	{words("Avisos de chamadas perdidas", "Notices of missed calls"), false, []control{
		yesOrNo("missed_call_message", "No telefone", "On the phone"), typed("missed_call_email", "Para este e-mail", "To this e-mail address", ""),
		yesOrNo("missed_call_webhook", "Por webhook", "By webhook"),
	}},
	{words("Custos e segurança", "Costs and safety"), false, []control{
		yesOrNo("join_outside", "Pode juntar dois números externos", "May join two outside parties"), typed("trunk_to_trunk_minutes", "Minutos entre dois números externos", "Minutes between two outside parties", ""),
		typed("diverted_calls", "Máximo de chamadas reencaminhadas", "Most forwarded calls at once", ""), typed("costly_calls", "Máximo de chamadas caras", "Most costly calls at once", ""),
		yesOrNo("barring_all_msn", "Barrar também os outros números", "Bar their other numbers too"), yesOrNo("mcid_unanswered", "Identificar as não atendidas", "Trace unanswered calls"),
	}},
	{words("Grupos fechados", "Closed user groups"), false, []control{
		typed("cug", "Grupos", "Groups", "01=sales"), typed("cug_preferential", "Grupo preferencial", "Preferential group", "01"),
		typed("cug_access", "Acesso para fora do grupo", "Access beyond the group", "outgoing incoming"),
	}},
	{words("Linha e central", "Line and PBX"), false, []control{
		typed("msn", "Outros números", "Other numbers", "211 212"), typed("site", "Central", "Site", ""), typed("zone", "Fuso horário", "Time zone", "Atlantic/Azores"),
		yesOrNo("fax_line", "Linha de fax", "Fax line"), yesOrNo("messages", "Repetir os avisos por mensagem", "Repeat notices as messages"),
		yesOrNo("call_notices", "Avisar de esperas e transferências", "Tell of holds and transfers"), yesOrNo("specific_recall", "Rechamar só o telefone que pediu", "Recall only the phone that asked"),
		yesOrNo("carry", "O servidor conduz todas as chamadas", "The server carries every call"),
	}},
}

type provisionPage struct {
	profile
	Groups []controlGroup
}

func (s *Server) provisionPage(r *http.Request) (p provisionPage, err error) {
	if p.profile, err = s.profile(r); err != nil {
		return p, err
	}
	cells := roster.Cells(p.stored)
	for _, group := range controlGroups {
		group.Controls = slices.Clone(group.Controls)
		for i, c := range group.Controls {
			if at := slices.IndexFunc(cells, func(cell roster.Cell) bool { return cell.Column == c.Column }); at >= 0 {
				c.Cell = cells[at]
			}
			c.Ticks = s.ticks(c.Cell, p.Subscriber)
			group.Controls[i] = c
		}
		p.Groups = append(p.Groups, group)
	}
	return p, nil
}

func (s *Server) ticks(cell roster.Cell, of Subscriber) (ticks []option) {
	direction := telephony.Outgoing
	switch cell.Column {
	case "services":
		for _, service := range s.Site.Services {
			ticks = append(ticks, option{string(service.Name), service.Title, of.Has(service.Name)})
		}
	case "barring_fixed_incoming":
		direction = telephony.Incoming
		fallthrough
	case "barring_fixed":
		for _, p := range s.programs(direction) {
			number := strconv.Itoa(p.Number)
			ticks = append(ticks, option{number, p.Name, slices.ContainsFunc(strings.Fields(cmp.Or(cell.Text, cell.Inherited)), func(entry string) bool {
				return entry == number || strings.HasPrefix(entry, number+":")
			})})
		}
	}
	return ticks
}

// Options adds to the choices a stored value that is none of them, such as an opt-out.
func (c control) Options() []option {
	if c.Text == "" || slices.ContainsFunc(c.Choices, func(o option) bool { return o.Value == c.Text }) {
		return c.Choices
	}
	label := notice.Verbatim(c.Text)
	if c.Text == "none" {
		label = words("Nenhum", "None")
	}
	return append(slices.Clone(c.Choices), option{Value: c.Text, Label: label})
}
