package notice

// What the owner of a conference is told.
var (
	IsolationDone        = plain("isolation-done", "ISOLAMENTO BEM SUCEDIDO", "PARTY ISOLATED")
	PartyReattached      = plain("party-reattached", "CONFERENTE LIGADO DE NOVO", "PARTY RECONNECTED")
	PartyAlreadyAttached = plain("party-attached", "CONFERENTE LIGADO", "PARTY CONNECTED")
	SplitDone            = plain("split-done", "SEPARAÇÃO EFETUADA", "PARTY SPLIT OFF")
	PartyDropped         = plain("party-dropped", "CONFERENTE DESLIGADO", "PARTY DISCONNECTED")
)

// What the party concerned is told. One who is split gets ConferenceEnded.
var (
	ConferenceJoined = plain("conference-joined", "CONFERÊNCIA ESTABELECIDA", "CONFERENCE ESTABLISHED")
	Isolated         = plain("isolated", "ISOLADO", "ISOLATED")
	Reattached       = plain("reattached", "LIGADO DE NOVO", "RECONNECTED")
)

// What the other parties are told.
var (
	OtherPartyAdded      = plain("other-added", "OUTRO CONFERENTE ADICIONADO", "ANOTHER PARTY ADDED")
	OtherPartyIsolated   = plain("other-isolated", "OUTRO CONFERENTE ISOLADO", "ANOTHER PARTY ISOLATED")
	OtherPartyReattached = plain("other-reattached", "OUTRO CONFERENTE DE VOLTA", "ANOTHER PARTY IS BACK")
	OtherPartySplit      = plain("other-split", "OUTRO CONFERENTE SEPARADO", "ANOTHER PARTY SPLIT OFF")
	OtherPartyLeft       = plain("other-left", "OUTRO CONFERENTE DESLIGADO", "ANOTHER PARTY DISCONNECTED")
)

// Why a conference code fails.
var (
	// ConferenceTooLarge refuses a size above the site's limit.
	ConferenceTooLarge = plain("conference-too-large", "EXCESSO DE PARTICIPANTES", "CONFERENCE TOO LARGE")
	ConferenceFull     = plain("conference-full", "PARTICIPANTES EM EXCESSO", "CONFERENCE FULL")
	NoResources        = plain("no-resources", "FALTA DE RECURSOS", "NO RESOURCES")
	InvalidState       = plain("invalid-state", "ESTADO INVÁLIDO", "INVALID STATE")
	// NotSupported refuses a fax call.
	NotSupported     = plain("not-supported", "FALTA DE SUPORTE", "NOT SUPPORTED")
	NoSuchConference = plain("no-such-conference", "CONFERÊNCIA INEXISTENTE", "NO SUCH CONFERENCE")
	NoSuchParty      = plain("no-such-party", "CONFERENTE INEXISTENTE", "NO SUCH PARTY")
	// InteractionNotAllowed refuses to join parties whom closed user groups keep apart.
	InteractionNotAllowed = plain("interaction-not-allowed", "INTERAÇÃO NÃO PERMITIDA", "INTERACTION NOT ALLOWED")
	NotAllowed            = plain("not-allowed", "NÃO PERMITIDO", "NOT ALLOWED")
	// NoConference answers a code that needs a conference when there is none.
	NoConference = plain("no-conference", "FACILIDADE INATIVA", "SERVICE INACTIVE")
)

var (
	conference   = plain("conference", "CONFERÊNCIA", "CONFERENCE")
	established  = plain("established", "ESTABELECIDA", "ESTABLISHED")
	withParty    = show(" COM", " WITH").say(record("with-party", "com o conferente", "with party"))
	conferee     = plain("party", "CONFERENTE", "PARTY")
	disconnected = plain("disconnected", "DESLIGADO", "DISCONNECTED")
)

// ConferenceStarted gives the owner the id of a conference with no party yet.
func ConferenceStarted(id int) Notice {
	return conference.with("*").withCount(id).with("*").then(established)
}

// ConferenceStartedWith gives the owner the ids of a conference and of the
// party who has just joined it.
func ConferenceStartedWith(id, party int) Notice {
	return ConferenceStarted(id).then(withParty).with("#").withCount(party).with("#")
}

// PartyLeft tells the owner which party hung up.
func PartyLeft(party int) Notice {
	return conferee.with("#").withCount(party).with("#").then(disconnected)
}
