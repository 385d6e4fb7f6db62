package notice

// What the owner of a conference is told.
var (
	IsolationDone        = Plain("isolation-done", "ISOLAMENTO BEM SUCEDIDO", "PARTY ISOLATED")
	PartyReattached      = Plain("party-reattached", "CONFERENTE LIGADO DE NOVO", "PARTY RECONNECTED")
	PartyAlreadyAttached = Plain("party-attached", "CONFERENTE LIGADO", "PARTY CONNECTED")
	SplitDone            = Plain("split-done", "SEPARAÇÃO EFETUADA", "PARTY SPLIT OFF")
	PartyDropped         = Plain("party-dropped", "CONFERENTE DESLIGADO", "PARTY DISCONNECTED")
)

// What the party concerned is told. One who is split gets ConferenceEnded.
var (
	ConferenceJoined = Plain("conference-joined", "CONFERÊNCIA ESTABELECIDA", "CONFERENCE ESTABLISHED")
	Isolated         = Plain("isolated", "ISOLADO", "ISOLATED")
	Reattached       = Plain("reattached", "LIGADO DE NOVO", "RECONNECTED")
)

// What the other parties are told.
var (
	OtherPartyAdded      = Plain("other-added", "OUTRO CONFERENTE ADICIONADO", "ANOTHER PARTY ADDED")
	OtherPartyIsolated   = Plain("other-isolated", "OUTRO CONFERENTE ISOLADO", "ANOTHER PARTY ISOLATED")
	OtherPartyReattached = Plain("other-reattached", "OUTRO CONFERENTE DE VOLTA", "ANOTHER PARTY IS BACK")
	OtherPartySplit      = Plain("other-split", "OUTRO CONFERENTE SEPARADO", "ANOTHER PARTY SPLIT OFF")
	OtherPartyLeft       = Plain("other-left", "OUTRO CONFERENTE DESLIGADO", "ANOTHER PARTY DISCONNECTED")
)

// Why a conference code fails.
var (
	// ConferenceTooLarge refuses a size above the site's limit.
	ConferenceTooLarge = Plain("conference-too-large", "EXCESSO DE PARTICIPANTES", "CONFERENCE TOO LARGE")
	ConferenceFull     = Plain("conference-full", "PARTICIPANTES EM EXCESSO", "CONFERENCE FULL")
	NoResources        = Plain("no-resources", "FALTA DE RECURSOS", "NO RESOURCES")
	InvalidState       = Plain("invalid-state", "ESTADO INVÁLIDO", "INVALID STATE")
	// NotSupported refuses a fax call.
	NotSupported     = Plain("not-supported", "FALTA DE SUPORTE", "NOT SUPPORTED")
	NoSuchConference = Plain("no-such-conference", "CONFERÊNCIA INEXISTENTE", "NO SUCH CONFERENCE")
	NoSuchParty      = Plain("no-such-party", "CONFERENTE INEXISTENTE", "NO SUCH PARTY")
	// InteractionNotAllowed refuses to join parties whom closed user groups keep apart.
	InteractionNotAllowed = Plain("interaction-not-allowed", "INTERAÇÃO NÃO PERMITIDA", "INTERACTION NOT ALLOWED")
	NotAllowed            = Plain("not-allowed", "NÃO PERMITIDO", "NOT ALLOWED")
	// NoConference answers a code that needs a conference when there is none.
	NoConference = Plain("no-conference", "FACILIDADE INATIVA", "SERVICE INACTIVE")
)

var (
	conference   = Plain("conference", "CONFERÊNCIA", "CONFERENCE")
	established  = Plain("established", "ESTABELECIDA", "ESTABLISHED")
	withParty    = Show(" COM", " WITH").Say(Record("with-party", "com o conferente", "with party"))
	conferee     = Plain("party", "CONFERENTE", "PARTY")
	disconnected = Plain("disconnected", "DESLIGADO", "DISCONNECTED")
)

// ConferenceStarted gives the owner the id of a conference with no party yet.
func ConferenceStarted(id int) Notice {
	return conference.With("*").WithCount(id).With("*").Then(established)
}

// ConferenceStartedWith gives the owner the ids of a conference and of the
// party who has just joined it.
func ConferenceStartedWith(id, party int) Notice {
	return ConferenceStarted(id).Then(withParty).With("#").WithCount(party).With("#")
}

// PartyLeft tells the owner which party hung up.
func PartyLeft(party int) Notice {
	return conferee.With("#").WithCount(party).With("#").Then(disconnected)
}
