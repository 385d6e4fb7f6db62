package features

import (
	"cmp"
	"slices"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// Why the server carries a call, as explain words it.
const (
	carriesAll          telephony.CarryReason = "the site has carry: always"
	carryColumn         telephony.CarryReason = "a subscriber in it has carry set"
	carriesRecall       telephony.CarryReason = "it is a recall"
	carriesOtherSite    telephony.CarryReason = "it goes to another site"
	carriesWaiting      telephony.CarryReason = "it waits"
	carriesForwarding   telephony.CarryReason = "the callee forwards on busy or no reply"
	carriesToMailbox    telephony.CarryReason = "it goes to the first callee's mailbox if nobody answers"
	carriesSecondNumber telephony.CarryReason = "another number rings too"
	carriesPhones       telephony.CarryReason = "the PBX may not know the callee's phones as one"
	carriesWithheld     telephony.CarryReason = "a subscriber withholds their number from another"
	carriesConcealed    telephony.CarryReason = "the caller must not learn of the diversion"
	carriesSpoken       telephony.CarryReason = "the caller is to hear of the diversion"
	carriesOnBehalf     telephony.CarryReason = "it leaves the site on a subscriber's behalf"
)

var carryInPortuguese = map[telephony.CarryReason]string{
	carriesAll:          "a configuração tem carry: always",
	carryColumn:         "um dos assinantes tem carry ativo",
	carriesRecall:       "é uma rechamada",
	carriesOtherSite:    "vai para outra central",
	carriesWaiting:      "fica em espera",
	carriesForwarding:   "o chamado reencaminha se estiver ocupado ou não atender",
	carriesToMailbox:    "vai para o correio de voz do primeiro chamado se ninguém atender",
	carriesSecondNumber: "toca também noutro número",
	carriesPhones:       "a central pode não conhecer os telefones do chamado como um só",
	carriesWithheld:     "um assinante oculta o seu número a outro",
	carriesConcealed:    "quem liga não pode saber do reencaminhamento",
	carriesSpoken:       "quem liga vai ouvir o aviso de reencaminhamento",
	carriesOnBehalf:     "sai para o exterior por conta de um assinante",
}

// carryAny is what makes the server carry a call wherever it goes.
func (r *router) carryAny() telephony.CarryReason {
	switch a := r.Attempt; {
	case !r.LeavesCalls():
		return carriesAll
	case a.Carried:
		return carryColumn
	case a.Completion.Recalled || a.Completion.Recall:
		return carriesRecall
	case a.TellCaller() == telephony.TellNothing:
		return carriesConcealed
	case a.TellCaller() != "" && r.Texts.SpeaksTo(a):
		return carriesSpoken
	default:
		return ""
	}
}

// carryOutward is for a call that the PBX's dialplan is to dial. One that a
// subscriber sent outside must meet the site's rules as theirs, not its caller's.
func (r *router) carryOutward() telephony.CarryReason {
	if r.returnsToMailbox() {
		return cmp.Or(r.carryAny(), carriesToMailbox)
	}
	if reason := r.carryAny(); reason != "" || !r.Outside || r.Attempt.Payer() == nil {
		return reason
	}
	return carriesOnBehalf
}

// carryTo is for a call that is to ring a subscriber.
func (r *router) carryTo(callee *telephony.Subscriber) telephony.CarryReason {
	switch reason := r.carryAny(); {
	case reason != "":
		return reason
	case callee.Carry == telephony.Yes:
		return carryColumn
	case r.forwards(callee, telephony.WhenBusy) || r.forwards(callee, telephony.WhenNoReply):
		return carriesForwarding
	case r.returnsToMailbox():
		return carriesToMailbox
	case r.ringsAlso(callee):
		return carriesSecondNumber
	case callee.Carry != telephony.No && r.hasOwnPhones(callee):
		return carriesPhones
	case r.Attempt.Caller.Subscriber && r.Attempt.Caller.Withheld:
		return carriesWithheld // a PBX tells the number to phones that it trusts
	default:
		return ""
	}
}

// hasOwnPhones tells whether only we know what rings for a number: several
// phones, or one that is another number's too.
func (r *router) hasOwnPhones(callee *telephony.Subscriber) bool {
	if len(callee.Phones) != 1 {
		return true
	}
	phone := string(callee.Phones[0])
	if Number(phone) == callee.Number {
		return false
	}
	if _, isNumber := numbering.Clean(phone); !isNumber || len(callee.MSN) > 0 {
		return len(callee.MSN) > 0
	}
	owner, err := r.dir.Subscriber(Number(phone))
	return err != nil || owner != nil && slices.Contains(owner.Phones, callee.Phones[0])
}
