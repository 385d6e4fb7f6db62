package features

import (
	"regexp"
	"strings"
	"testing"

	"telefonista/internal/speech/notice"
)

// heard is a notice's speech in words.
func heard(n notice.Notice, language notice.Language) string {
	var words []string
	for _, prompt := range n.Speech() {
		words = append(words, prompt.Words(language))
	}
	return strings.Join(words, " ")
}

// spokenAsShown is the notices whose speech is their text.
var spokenAsShown = map[notice.Notice]string{
	notice.Accepted: "FACILIDADE ACEITE", notice.Rejected: "FACILIDADE REJEITADA", notice.Active: "FACILIDADE ATIVA",
	notice.NotActive: "FACILIDADE NÃO ATIVA", notice.Deactivated: "FACILIDADE DESATIVADA", notice.NotExecuted: "FACILIDADE NÃO EXECUTADA",
	notice.Inactive: "INATIVO", notice.BadInput: "ENTRADA INCORRETA", notice.NotEstablished: "CHAMADA NÃO ESTABELECIDA", notice.Anonymous: "ANÓNIMO",

	notice.Diverted: "CHAMADA REENCAMINHADA", alreadyDiverted: "CHAMADA JÁ REENCAMINHADA",
	dndChanged(true): "NÃO INCOMODAR ATIVO", dndChanged(false): "NÃO INCOMODAR INATIVO",
	barringActive: "BARRAMENTO ATIVO", barringNotActive: "BARRAMENTO NÃO ATIVO", barringCancelled: "BARRAMENTO CANCELADO",

	listUpdated: "LISTA ATUALIZADA", listNotUpdated: "LISTA NÃO ATUALIZADA", listFull: "LISTA CHEIA", listEmpty: "LISTA VAZIA",
	numberNotListed: "NÚMERO NÃO EXISTENTE", pairListed: "RELAÇÃO EXISTENTE", searchNotDone: "PESQUISA NÃO EFETUADA",

	notice.CallHeld: "CHAMADA SUSPENSA", notice.CallWaiting: "CHAMADA EM ESPERA", notice.CallResumed: "CHAMADA REESTABELECIDA",
	notice.Transferred: "TRANSFERÊNCIA EXECUTADA", notice.NotTransferred: "TRANSFERÊNCIA NÃO EXECUTADA",
	notice.ConferenceActive: "CONFERÊNCIA ATIVA", notice.ConferenceEnded: "CONFERÊNCIA DESLIGADA",

	notice.IsolationDone: "ISOLAMENTO BEM SUCEDIDO", notice.PartyReattached: "CONFERENTE LIGADO DE NOVO",
	notice.PartyAlreadyAttached: "CONFERENTE LIGADO", notice.SplitDone: "SEPARAÇÃO EFETUADA", notice.PartyDropped: "CONFERENTE DESLIGADO",
	notice.ConferenceJoined: "CONFERÊNCIA ESTABELECIDA", notice.Isolated: "ISOLADO", notice.Reattached: "LIGADO DE NOVO",
	notice.OtherPartyAdded: "OUTRO CONFERENTE ADICIONADO", notice.OtherPartyIsolated: "OUTRO CONFERENTE ISOLADO",
	notice.OtherPartyReattached: "OUTRO CONFERENTE DE VOLTA", notice.OtherPartySplit: "OUTRO CONFERENTE SEPARADO",
	notice.OtherPartyLeft: "OUTRO CONFERENTE DESLIGADO", notice.ConferenceTooLarge: "EXCESSO DE PARTICIPANTES",
	notice.ConferenceFull: "PARTICIPANTES EM EXCESSO", notice.NoResources: "FALTA DE RECURSOS", notice.InvalidState: "ESTADO INVÁLIDO",
	notice.NotSupported: "FALTA DE SUPORTE", notice.NoSuchConference: "CONFERÊNCIA INEXISTENTE", notice.NoSuchParty: "CONFERENTE INEXISTENTE",
	notice.InteractionNotAllowed: "INTERAÇÃO NÃO PERMITIDA", notice.NotAllowed: "NÃO PERMITIDO", notice.NoConference: "FACILIDADE INATIVA",

	queueFull: "LISTA DE ESPERA CHEIA", queueEmpty: "LISTA DE ESPERA VAZIA", queueEntryDeleted: "ENTRADA APAGADA DA LISTA DE ESPERA",
}

const notEstablished = "CHAMADA NÃO ESTABELECIDA"

var spokenOtherwise = []struct {
	notice       notice.Notice
	text, speech string
}{
	{notice.Unavailable, "FACILIDADE REJEITADA", "serviço temporariamente indisponível, tente mais tarde"},
	{notice.Busy, "OCUPADO", "o número que marcou está ocupado"},
	{notice.NoAnswer, "NÃO ATENDE", "o número que marcou não atende"},
	{notice.Unreachable, "INACESSÍVEL", "o número que marcou não está acessível"},
	{notice.UnknownNumber, "NÚMERO NÃO ATRIBUÍDO", "o número que marcou não está atribuído"},
	{anonymousRejected, notEstablished, "o número que marcou não aceita chamadas anónimas"},

	{forwardingRegistered, "FACILIDADE ACEITE", "reencaminhamento ativo"},
	{forwardingReactivated, "FACILIDADE ACEITE", "ativação confirmada"},
	{forwardingDeactivated, "FACILIDADE DESATIVADA", "desativação confirmada"},
	{forwardingOff, "R. INATIVO", "desativação confirmada"},
	{forwardingTo("202"), "R. ATIVO *202*", "reencaminhamento ativo dois zero dois"},
	{forwardingByList(21), "R. ATIVO *21*", "lista vinte e um ativada"},
	{notice.DivertedTo(""), "CHAMADA REENCAMINHADA", "chamada reencaminhada"},
	{notice.DivertedTo("+44"), "CHAMADA REENCAMINHADA PARA +44", "chamada reencaminhada para mais quatro quatro"},
	{notice.Diverted.From("1").To("3"), "CHAMADA REENCAMINHADA DE 1 PARA 3", "chamada reencaminhada de um para três"},
	{notice.Diverted.From("").To("3"), "CHAMADA REENCAMINHADA PARA 3", "chamada reencaminhada para três"},
	{notice.NotEstablished.Saying("too-many-diversions"), notEstablished, "a chamada foi reencaminhada demasiadas vezes"},

	{dndStatus([]int{1, 2, 3}, 1), "NÃO INCOMODAR ATIVO *1*2*3* NÍVEL 1", "não incomodar ativo voz vídeo fax nível um"},
	{notToBeDisturbed(0), "NÃO INCOMODAR", "o assinante não deseja ser incomodado"},
	{notToBeDisturbed(3), "NÃO INCOMODAR", "o assinante está ausente"},
	{overrideOffered(2, "*27#"), "NÃO INCOMODAR",
		"o assinante está em reunião para ligar mesmo assim, marque asterisco dois sete cardinal"},
	{callStoppedByDND("Conceição 201", 2), "NÃO INCOMODAR: CHAMADA REJEITADA DE Conceição 201 (VÍDEO)",
		"não incomodar, chamada rejeitada de dois zero um vídeo"},
	{callStoppedByDND("", 0), "NÃO INCOMODAR: CHAMADA REJEITADA", "não incomodar, chamada rejeitada"},

	{barringPrograms(nil), "BARRAMENTO NÃO ATIVO", "barramento não ativo"},
	{barringPrograms([]int{256}), "BARRAMENTO ATIVO *256*", "barramento ativo programa dois cinco seis"},
	{barringPrograms([]int{3, 1}), "BARRAMENTO ATIVO *1*3*", "barramento ativo programas um três"},
	{barredOutgoing, notEstablished, "as chamadas para este número estão barradas"},
	{barredIncoming, notEstablished, "o número que marcou não aceita esta chamada"},
	{callerBlocked, "FACILIDADE ACEITE", "número bloqueado"},
	{callerUnblocked, "FACILIDADE DESATIVADA", "número desbloqueado"},
	{notice.Rejected.Say(sayPINBlocked), "FACILIDADE REJEITADA", "facilidade rejeitada o código pessoal está bloqueado, tente mais tarde"},
	{notice.Rejected.Say(sayPINChange), "FACILIDADE REJEITADA", "facilidade rejeitada tem de alterar primeiro o seu código pessoal"},

	{callerNotInGroup, notEstablished, "O assinante chamador não é membro do CUG"},
	{noSuchGroup, notEstablished, "Grupo fechado de utilizadores inexistente"},
	{calleeNotInGroup, notEstablished, "O assinante chamado não é membro do CUG"},
	{calleeInGroup, notEstablished, "Assinante chamado pertence a CUG"},
	{groupCall("01", 7), "*01*07#", "chamada do grupo sete"},

	{listedAs(5), "NÚMERO EXISTENTE, 05", "número existente cinco"},
	{listedAs(90), "NÚMERO EXISTENTE, 90", "número existente noventa"},

	{notice.HeldCallRingback, "CHAMADA SUSPENSA", "tem uma chamada suspensa"},
	{notice.BadCallID, "CALL ID INVÁLIDO", "identificador de chamada inválido"},
	{notice.MCIDRecorded, "MCID COM SUCESSO", "chamada identificada com sucesso"},
	{notice.MCIDFailed, "MCID SEM SUCESSO", "não foi possível identificar a chamada"},
	{notice.ConferenceStarted(1), "CONFERÊNCIA*1*ESTABELECIDA", "conferência um estabelecida"},
	{notice.ConferenceStartedWith(1, 12), "CONFERÊNCIA*1*ESTABELECIDA COM#12#", "conferência um estabelecida com o conferente doze"},
	{notice.PartyLeft(2), "CONFERENTE#2#DESLIGADO", "conferente dois desligado"},

	{busyWithCompletion("*17#"), "OCUPADO",
		"o número que marcou está ocupado para ser chamado quando ficar livre, marque asterisco um sete cardinal "},
	{queueOf(nil), "LISTA DE ESPERA VAZIA", "lista de espera vazia"},
	{queueOf([]string{"20", "31"}), "LISTA DE ESPERA *20*31*", "lista de espera dois zero e três um"},
	{notice.Recall("202"), "RECHAMADA 202", "rechamada dois zero dois"},
	{recallCancelled.WithNumber("2"), "RECHAMADA CANCELADA 2", "rechamada cancelada dois"},
	{recallExpired.WithNumber("2"), "RECHAMADA EXPIRADA 2", "rechamada expirada dois"},

	{notice.WakeUp(7, 0), "DESPERTAR 07:00", "despertar sete horas em ponto"},
	{notice.WakeUp(22, 45), "DESPERTAR 22:45", "despertar vinte e duas horas e quarenta e cinco"},
	{notice.WakeUp(24, 0), "DESPERTAR 24:00", "despertar vinte e quatro zero"},
	{wakeUpSet(1, 5), "FACILIDADE ATIVA", "facilidade ativa despertar uma hora e cinco"},
	{wakeUpFailed(6, 30, "2"), "DESPERTAR NÃO ATENDIDO 06:30 PARA 2", "despertar não atendido seis horas e trinta para dois"},
}

func TestPortuguese(t *testing.T) {
	check := func(n notice.Notice, text, speech string) {
		if n.String() != text || heard(n, notice.Portuguese) != speech {
			t.Errorf("got %q, spoken %q; want %q, spoken %q", n, heard(n, notice.Portuguese), text, speech)
		}
		if n.Text(notice.English) == "" || n.IsZero() {
			t.Errorf("%s has no English", n)
		}
	}
	for n, text := range spokenAsShown {
		check(n, text, strings.ToLower(text))
	}
	for _, c := range spokenOtherwise {
		check(c.notice, c.text, c.speech)
	}
}

func TestEnglish(t *testing.T) {
	for n, want := range map[notice.Notice][2]string{
		forwardingTo("202"):                {"FWD ON *202*", "call forwarding is on two zero two"},
		listedAs(42):                       {"NUMBER LISTED, 42", "number listed forty two"},
		notice.WakeUp(19, 5):               {"WAKE-UP 19:05", "wake-up nineteen oh five"},
		notice.ConferenceStartedWith(1, 2): {"CONFERENCE*1*ESTABLISHED WITH#2#", "conference one established with party two"},
	} {
		if got := [2]string{n.Text(notice.English), heard(n, notice.English)}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPromptsHaveSafeIDsAndWords(t *testing.T) {
	safe := regexp.MustCompile(`^[a-z]+(-[a-z0-9]+)*$`)
	for _, prompt := range notice.Prompts() {
		if !safe.MatchString(string(prompt)) {
			t.Errorf("%q is not safe as a file name", prompt)
		}
		for _, language := range notice.Languages() {
			if (prompt.Words(language) == "") != strings.HasPrefix(string(prompt), "tone-") {
				t.Errorf("%s says %q in %s", prompt, prompt.Words(language), language)
			}
		}
	}
}
