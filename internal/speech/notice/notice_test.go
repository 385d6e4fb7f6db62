package notice

import (
	"regexp"
	"strings"
	"testing"
)

// heard is a notice's speech in words.
func heard(n Notice, language Language) string {
	var words []string
	for _, prompt := range n.Speech() {
		words = append(words, prompt.Words(language))
	}
	return strings.Join(words, " ")
}

// spokenAsShown is the notices whose speech is their text.
var spokenAsShown = map[Notice]string{
	Accepted: "FACILIDADE ACEITE", Rejected: "FACILIDADE REJEITADA", Active: "FACILIDADE ATIVA",
	NotActive: "FACILIDADE NÃO ATIVA", Deactivated: "FACILIDADE DESATIVADA", NotExecuted: "FACILIDADE NÃO EXECUTADA",
	Inactive: "INATIVO", BadInput: "ENTRADA INCORRETA", NotEstablished: "CHAMADA NÃO ESTABELECIDA", Anonymous: "ANÓNIMO",

	Diverted: "CHAMADA REENCAMINHADA", AlreadyDiverted: "CHAMADA JÁ REENCAMINHADA",
	DNDChanged(true): "NÃO INCOMODAR ATIVO", DNDChanged(false): "NÃO INCOMODAR INATIVO",
	BarringActive: "BARRAMENTO ATIVO", BarringNotActive: "BARRAMENTO NÃO ATIVO", BarringCancelled: "BARRAMENTO CANCELADO",

	ListUpdated: "LISTA ATUALIZADA", ListNotUpdated: "LISTA NÃO ATUALIZADA", ListFull: "LISTA CHEIA", ListEmpty: "LISTA VAZIA",
	NumberNotListed: "NÚMERO NÃO EXISTENTE", PairListed: "RELAÇÃO EXISTENTE", SearchNotDone: "PESQUISA NÃO EFETUADA",

	CallHeld: "CHAMADA SUSPENSA", CallWaiting: "CHAMADA EM ESPERA", CallResumed: "CHAMADA REESTABELECIDA",
	Transferred: "TRANSFERÊNCIA EXECUTADA", NotTransferred: "TRANSFERÊNCIA NÃO EXECUTADA",
	ConferenceActive: "CONFERÊNCIA ATIVA", ConferenceEnded: "CONFERÊNCIA DESLIGADA",

	IsolationDone: "ISOLAMENTO BEM SUCEDIDO", PartyReattached: "CONFERENTE LIGADO DE NOVO",
	PartyAlreadyAttached: "CONFERENTE LIGADO", SplitDone: "SEPARAÇÃO EFETUADA", PartyDropped: "CONFERENTE DESLIGADO",
	ConferenceJoined: "CONFERÊNCIA ESTABELECIDA", Isolated: "ISOLADO", Reattached: "LIGADO DE NOVO",
	OtherPartyAdded: "OUTRO CONFERENTE ADICIONADO", OtherPartyIsolated: "OUTRO CONFERENTE ISOLADO",
	OtherPartyReattached: "OUTRO CONFERENTE DE VOLTA", OtherPartySplit: "OUTRO CONFERENTE SEPARADO",
	OtherPartyLeft: "OUTRO CONFERENTE DESLIGADO", ConferenceTooLarge: "EXCESSO DE PARTICIPANTES",
	ConferenceFull: "PARTICIPANTES EM EXCESSO", NoResources: "FALTA DE RECURSOS", InvalidState: "ESTADO INVÁLIDO",
	NotSupported: "FALTA DE SUPORTE", NoSuchConference: "CONFERÊNCIA INEXISTENTE", NoSuchParty: "CONFERENTE INEXISTENTE",
	InteractionNotAllowed: "INTERAÇÃO NÃO PERMITIDA", NotAllowed: "NÃO PERMITIDO", NoConference: "FACILIDADE INATIVA",

	QueueFull: "LISTA DE ESPERA CHEIA", QueueEmpty: "LISTA DE ESPERA VAZIA", QueueEntryDeleted: "ENTRADA APAGADA DA LISTA DE ESPERA",
}

const refused = "CHAMADA NÃO ESTABELECIDA"

var spokenOtherwise = []struct {
	notice       Notice
	text, speech string
}{
	{Unavailable, "FACILIDADE REJEITADA", "serviço temporariamente indisponível, tente mais tarde"},
	{Busy, "OCUPADO", "o número que marcou está ocupado"},
	{NoAnswer, "NÃO ATENDE", "o número que marcou não atende"},
	{Unreachable, "INACESSÍVEL", "o número que marcou não está acessível"},
	{UnknownNumber, "NÚMERO NÃO ATRIBUÍDO", "o número que marcou não está atribuído"},
	{AnonymousRejected, refused, "o número que marcou não aceita chamadas anónimas"},

	{ForwardingRegistered, "FACILIDADE ACEITE", "reencaminhamento ativo"},
	{ForwardingReactivated, "FACILIDADE ACEITE", "ativação confirmada"},
	{ForwardingDeactivated, "FACILIDADE DESATIVADA", "desativação confirmada"},
	{ForwardingOff, "R. INATIVO", "desativação confirmada"},
	{ForwardingOn("202"), "R. ATIVO *202*", "reencaminhamento ativo dois zero dois"},
	{SelectiveForwardingOn(21), "R. ATIVO *21*", "lista vinte e um ativada"},
	{DivertedTo(""), "CHAMADA REENCAMINHADA", "chamada reencaminhada"},
	{DivertedTo("+44"), "CHAMADA REENCAMINHADA PARA +44", "chamada reencaminhada para mais quatro quatro"},
	{CallDiverted("1", "3"), "CHAMADA REENCAMINHADA DE 1 PARA 3", "chamada reencaminhada de um para três"},
	{CallDiverted("", "3"), "CHAMADA REENCAMINHADA PARA 3", "chamada reencaminhada para três"},
	{TooManyDiversions, refused, "a chamada foi reencaminhada demasiadas vezes"},

	{DNDOn([]int{1, 2, 3}, 1), "NÃO INCOMODAR ATIVO *1*2*3* NÍVEL 1", "não incomodar ativo voz vídeo fax nível um"},
	{DoNotDisturb(0), "NÃO INCOMODAR", "o assinante não deseja ser incomodado"},
	{DoNotDisturb(3), "NÃO INCOMODAR", "o assinante está ausente"},
	{DoNotDisturbOverridable(2, "*27#"), "NÃO INCOMODAR",
		"o assinante está em reunião para ligar mesmo assim, marque asterisco dois sete cardinal"},
	{CallStoppedByDND("Conceição 201", 2), "NÃO INCOMODAR: CHAMADA REJEITADA DE Conceição 201 (VÍDEO)",
		"não incomodar, chamada rejeitada de dois zero um vídeo"},
	{CallStoppedByDND("", 0), "NÃO INCOMODAR: CHAMADA REJEITADA", "não incomodar, chamada rejeitada"},

	{BarringPrograms(nil), "BARRAMENTO NÃO ATIVO", "barramento não ativo"},
	{BarringPrograms([]int{256}), "BARRAMENTO ATIVO *256*", "barramento ativo programa dois cinco seis"},
	{BarringPrograms([]int{3, 1}), "BARRAMENTO ATIVO *1*3*", "barramento ativo programas um três"},
	{BarredOutgoing, refused, "as chamadas para este número estão barradas"},
	{BarredIncoming, refused, "o número que marcou não aceita esta chamada"},
	{CallerBlocked, "FACILIDADE ACEITE", "número bloqueado"},
	{CallerUnblocked, "FACILIDADE DESATIVADA", "número desbloqueado"},
	{PINBlocked(Rejected), "FACILIDADE REJEITADA", "facilidade rejeitada o código pessoal está bloqueado, tente mais tarde"},
	{PINChangeRequired(Rejected), "FACILIDADE REJEITADA", "facilidade rejeitada tem de alterar primeiro o seu código pessoal"},

	{CallerNotInGroup, refused, "O assinante chamador não é membro do CUG"},
	{NoSuchGroup, refused, "Grupo fechado de utilizadores inexistente"},
	{CalleeNotInGroup, refused, "O assinante chamado não é membro do CUG"},
	{CalleeInGroup, refused, "Assinante chamado pertence a CUG"},
	{GroupCall("01", 7), "*01*07#", "chamada do grupo sete"},

	{NumberListed(5), "NÚMERO EXISTENTE, 05", "número existente cinco"},
	{NumberListed(90), "NÚMERO EXISTENTE, 90", "número existente noventa"},

	{HeldCallRingback, "CHAMADA SUSPENSA", "tem uma chamada suspensa"},
	{BadCallID, "CALL ID INVÁLIDO", "identificador de chamada inválido"},
	{MCIDRecorded, "MCID COM SUCESSO", "chamada identificada com sucesso"},
	{MCIDFailed, "MCID SEM SUCESSO", "não foi possível identificar a chamada"},
	{ConferenceStarted(1), "CONFERÊNCIA*1*ESTABELECIDA", "conferência um estabelecida"},
	{ConferenceStartedWith(1, 12), "CONFERÊNCIA*1*ESTABELECIDA COM#12#", "conferência um estabelecida com o conferente doze"},
	{PartyLeft(2), "CONFERENTE#2#DESLIGADO", "conferente dois desligado"},

	{BusyWithCompletion("*17#"), "OCUPADO",
		"o número que marcou está ocupado para ser chamado quando ficar livre, marque asterisco um sete cardinal "},
	{Queue(nil), "LISTA DE ESPERA VAZIA", "lista de espera vazia"},
	{Queue([]string{"20", "31"}), "LISTA DE ESPERA *20*31*", "lista de espera dois zero e três um"},
	{Recall("202"), "RECHAMADA 202", "rechamada dois zero dois"},
	{CompletionCancelled("2"), "RECHAMADA CANCELADA 2", "rechamada cancelada dois"},
	{CompletionExpired("2"), "RECHAMADA EXPIRADA 2", "rechamada expirada dois"},

	{WakeUp(7, 0), "DESPERTAR 07:00", "despertar sete horas em ponto"},
	{WakeUp(22, 45), "DESPERTAR 22:45", "despertar vinte e duas horas e quarenta e cinco"},
	{WakeUp(24, 0), "DESPERTAR 24:00", "despertar vinte e quatro zero"},
	{WakeUpSet(1, 5), "FACILIDADE ATIVA", "facilidade ativa despertar uma hora e cinco"},
	{WakeUpFailed(6, 30, "2"), "DESPERTAR NÃO ATENDIDO 06:30 PARA 2", "despertar não atendido seis horas e trinta para dois"},
}

func TestPortuguese(t *testing.T) {
	check := func(n Notice, text, speech string) {
		if n.String() != text || heard(n, Portuguese) != speech {
			t.Errorf("got %q, spoken %q; want %q, spoken %q", n, heard(n, Portuguese), text, speech)
		}
		if n.Text(English) == "" || n.IsZero() {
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
	for n, want := range map[Notice][2]string{
		ForwardingOn("202"):         {"FWD ON *202*", "call forwarding is on two zero two"},
		NumberListed(42):            {"NUMBER LISTED, 42", "number listed forty two"},
		WakeUp(19, 5):               {"WAKE-UP 19:05", "wake-up nineteen oh five"},
		ConferenceStartedWith(1, 2): {"CONFERENCE*1*ESTABLISHED WITH#2#", "conference one established with party two"},
	} {
		if got := [2]string{n.Text(English), heard(n, English)}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPromptsHaveSafeIDsAndWords(t *testing.T) {
	safe := regexp.MustCompile(`^[a-z]+(-[a-z0-9]+)*$`)
	for _, prompt := range Prompts() {
		if !safe.MatchString(string(prompt)) {
			t.Errorf("%q is not safe as a file name", prompt)
		}
		for _, language := range Languages() {
			if (prompt.Words(language) == "") != strings.HasPrefix(string(prompt), "tone-") {
				t.Errorf("%s says %q in %s", prompt, prompt.Words(language), language)
			}
		}
	}
}

func TestZeroNotice(t *testing.T) {
	if n := (Notice{}); !n.IsZero() || n.String() != "" || n.Speech() != nil {
		t.Errorf("the zero notice shows %q and says %v", n, n.Speech())
	}
}

func TestParseLanguage(t *testing.T) {
	for code, want := range map[string]Language{"pt": Portuguese, "en": English, "fr": "", "": ""} {
		if got, err := ParseLanguage(code); got != want || (err != nil) != (want == "") {
			t.Errorf("ParseLanguage(%q) = %q, %v", code, got, err)
		}
	}
}
