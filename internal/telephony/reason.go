package telephony

import (
	"maps"
	"slices"

	"telefonista/internal/speech/notice"
)

// Reason is why an order was refused. The values are the API's codes, and never change.
type Reason string

// The reasons.
const (
	ReasonNotGranted      Reason = "not_granted"
	ReasonNotANumber      Reason = "not_a_number"
	ReasonOwnNumber       Reason = "own_number"
	ReasonEmergencyNumber Reason = "emergency_number"
	ReasonBarredNumber    Reason = "barred"
	ReasonNoTarget        Reason = "no_target"
	ReasonUnknownList     Reason = "unknown_list"
	ReasonUnknownProgram  Reason = "unknown_program"
	ReasonOutOfRange      Reason = "out_of_range"
	ReasonListFull        Reason = "list_full"
	ReasonNotListed       Reason = "not_listed"
	ReasonBlocksNothing   Reason = "blocks_nothing"
	ReasonNothingActive   Reason = "nothing_active"
	ReasonBadSchedule     Reason = "bad_schedule"
	ReasonFaxLine         Reason = "fax_line"
	ReasonWrongPIN        Reason = "wrong_pin"
	ReasonPINBlocked      Reason = "pin_blocked"
	ReasonPINNeeded       Reason = "pin_needed"
	ReasonBadNewPIN       Reason = "bad_new_pin"
	ReasonBadEmail        Reason = "bad_email"
	ReasonNoMail          Reason = "no_mail"
	ReasonChanged         Reason = "changed"
	ReasonNotAllowed      Reason = "not_allowed"
)

var reasonWords = map[Reason]notice.Phrase{
	ReasonNotGranted:      {Portuguese: "Este serviço não lhe foi atribuído.", English: "This service is not granted."},
	ReasonNotANumber:      {Portuguese: "Isto não é um número de telefone.", English: "That is not a telephone number."},
	ReasonOwnNumber:       {Portuguese: "Este é o seu próprio número.", English: "That is your own number."},
	ReasonEmergencyNumber: {Portuguese: "Este é um número de emergência.", English: "That is an emergency number."},
	ReasonBarredNumber:    {Portuguese: "As chamadas para este número estão barradas.", English: "Calls to that number are barred."},
	ReasonNoTarget:        {Portuguese: "Indique o número para onde vão as chamadas.", English: "Give the number that the calls are to go to."},
	ReasonUnknownList:     {Portuguese: "Essa lista não existe.", English: "There is no such list."},
	ReasonUnknownProgram:  {Portuguese: "Esse programa de barramento não existe.", English: "There is no such barring program."},
	ReasonOutOfRange:      {Portuguese: "Este valor está fora dos limites.", English: "That value is out of range."},
	ReasonListFull:        {Portuguese: "A lista está cheia.", English: "The list is full."},
	ReasonNotListed:       {Portuguese: "Isso não está na lista.", English: "That is not on the list."},
	ReasonBlocksNothing:   {Portuguese: "Nenhum número começa assim.", English: "No number starts like that."},
	ReasonNothingActive:   {Portuguese: "Não há nada ativo para levantar.", English: "Nothing is active that could be lifted."},
	ReasonBadSchedule:     {Portuguese: "Não foi possível ler este horário.", English: "That schedule cannot be read."},
	ReasonFaxLine:         {Portuguese: "Uma linha de fax não pode ter chamada em espera.", English: "A fax line cannot have call waiting."},
	ReasonWrongPIN:        {Portuguese: "O PIN está errado.", English: "The PIN is wrong."},
	ReasonPINBlocked:      {Portuguese: "O PIN está bloqueado por tentativas erradas. Tente mais tarde.", English: "The PIN is blocked after wrong tries. Try again later."},
	ReasonPINNeeded:       {Portuguese: "Tem de escolher primeiro um PIN novo.", English: "You must first choose a new PIN."},
	ReasonBadNewPIN:       {Portuguese: "O PIN novo tem de ter 4 algarismos, ser igual nas duas vezes e diferente de um que lhe foi dado.", English: "The new PIN must have 4 digits, be the same twice, and differ from one that you were given."},
	ReasonBadEmail:        {Portuguese: "Isto não é um endereço de e-mail.", English: "That is not an e-mail address."},
	ReasonNoMail:          {Portuguese: "O envio de e-mail não está configurado. Fale com o administrador.", English: "E-mail is not set up. Ask the administrator."},
	ReasonChanged:         {Portuguese: "Outra pessoa alterou isto entretanto.", English: "Somebody else has changed this meanwhile."},
	ReasonNotAllowed:      {Portuguese: "O serviço não aceita este pedido.", English: "The service does not allow this."},
}

// Reasons lists them all, in order.
func Reasons() []Reason { return slices.Sorted(maps.Keys(reasonWords)) }

// Words says the reason to whoever gave the order.
func (r Reason) Words() notice.Phrase { return reasonWords[r] }
