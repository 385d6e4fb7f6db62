package admin

import (
	"cmp"
	"fmt"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

func words(portuguese, english string) notice.Phrase {
	return notice.Phrase{Portuguese: portuguese, English: english}
}

// wording looks values up in a table. One that it lacks, as an added service's may be, is shown as it is.
func wording[K comparable](table map[K]notice.Phrase, language notice.Language) func(K) string {
	return func(key K) string { return cmp.Or(table[key].In(language), fmt.Sprint(key)) }
}

var conditionWords = map[telephony.Condition]notice.Phrase{
	telephony.Always: words("Sempre", "Always"), telephony.WhenBusy: words("Se estiver ocupado", "When busy"),
	telephony.WhenNoReply: words("Se não atender", "On no reply"), telephony.WhenUnreachable: words("Se estiver inacessível", "When unreachable"),
}

var stateWords = map[string]notice.Phrase{
	"idle": words("livre", "free"), "unregistered": words("sem telefone ligado", "no phone connected"),
	"calling": words("a chamar", "calling"), "ringing": words("a tocar", "ringing"), "waiting": words("a aguardar", "waiting"),
	"talking": words("em chamada", "talking"), "holding": words("com chamada em espera", "has a call on hold"),
	"suspended": words("com chamada suspensa", "has parked a call"), "isolated": words("isolado", "isolated"),
}

var roleWords = map[access.Role]notice.Phrase{
	access.Administrator: words("Administrador", "Administrator"), access.Attendant: words("Rececionista", "Attendant"),
	access.Subscriber: words("Assinante", "Subscriber"),
}

var doorWords = map[telephony.Door]notice.Phrase{
	telephony.ByKeypad: words("telefone", "phone"), telephony.ByImport: words("importação", "import"), telephony.ByTimer: words("automático", "automatic"),
	telephony.ByAPI: words("API", "API"), telephony.ByPortal: words("consola", "console"),
	telephony.ByPhoneKey: words("tecla do telefone", "phone key"), telephony.ByActionURL: words("tecla do telefone, por URL", "phone key, by URL"),
}

var kindWords = map[telephony.RecordKind]notice.Phrase{
	telephony.ServiceChange: words("Alteração", "Change"), telephony.BarredCall: words("Chamada barrada", "Barred call"),
	telephony.AbbreviatedCall: words("Chamada por número abreviado", "Call by a short number"), telephony.TracedCall: words("Chamada maliciosa", "Malicious call"),
	telephony.WakeUpCall: words("Despertar", "Wake-up"), telephony.CompletedCall: words("Rechamada", "Call completion"),
	telephony.ReturnedCall: words("Chamada devolvida", "Returned call"), telephony.TakenElsewhere: words("Atendida noutro número", "Answered at another number"),
	telephony.MissedCallNotice: words("Chamada perdida", "Missed call"), telephony.CeilingReached: words("Limite atingido", "Ceiling reached"),
	telephony.CostlyForwarding: words("Reencaminhamento caro", "Costly forwarding"),
}

var causeWords = map[telephony.Cause]notice.Phrase{
	telephony.CauseUnallocated: words("número não atribuído", "no such number"), telephony.CauseNoRoute: words("sem rota", "no route"),
	telephony.CauseNormal: words("chamada terminada", "call ended"), telephony.CauseBusy: words("ocupado", "busy"),
	telephony.CauseNoResponse: words("o telefone não responde", "the phone does not respond"), telephony.CauseNoAnswer: words("ninguém atende", "nobody answers"),
	telephony.CauseAbsent: words("sem telefone ligado", "no phone connected"), telephony.CauseRejected: words("chamada rejeitada", "call rejected"),
	telephony.CauseAnonymous: words("não aceita anónimos", "takes no anonymous calls"), telephony.CauseRoutingError: words("erro de encaminhamento", "routing error"),
	telephony.CauseAnsweredElse: words("atendida por outro", "answered elsewhere"), telephony.CauseInvalidNumber: words("número inválido", "invalid number"),
	telephony.CauseFacilityRejected: words("serviço recusado", "service refused"), telephony.CauseUnspecified: words("sem motivo indicado", "no reason given"),
	telephony.CauseTemporaryFailure: words("falha temporária", "temporary failure"), telephony.CauseCongestion: words("linhas ocupadas", "lines busy"),
	telephony.CauseNotInGroup: words("fora do grupo fechado", "not in the closed group"), telephony.CauseTimerExpired: words("tempo esgotado", "timed out"),
}

var resultWords = map[telephony.RuleName]notice.Phrase{
	telephony.CallAnswered: words("atendida", "answered"), telephony.CallUnanswered: words("não atendida", "not answered"),
	telephony.CallTakenByOther: words("atendida por um colega", "answered by a colleague"), "no-reply": words("não atendida", "not answered"),
	"diversion": words("reencaminhada", "forwarded"), "dnd": words("não incomodar", "do not disturb"), "busy": words("ocupado", "busy"),
	"unreachable": words("telefone inacessível", "phone unreachable"), "declined": words("rejeitada", "declined"),
	"block-list": words("número bloqueado", "blocked number"), "acr": words("anónima, rejeitada", "anonymous, rejected"),
	"fixed-barring": words("barrada pelo administrador", "barred by the administrator"), "user-barring": words("barrada", "barred"),
	"incoming-barring": words("barrada", "barred"), "cug-refusal": words("fora do grupo fechado", "not in the closed group"),
	"loop": words("reencaminhamento em ciclo", "forwarding loop"), "diversion-limit": words("reencaminhamentos a mais", "too many diversions"),
	"ceiling": words("chamadas a mais", "too many calls"), "not-granted": words("serviço não atribuído", "service not granted"),
	"voicemail": words("correio de voz", "voicemail"), "schedule": words("por horário", "by a schedule"),
	"dndo-consultation": words("não incomodar", "do not disturb"), "no-last-call": words("sem chamada para devolver", "no call to return"),
	"store-unavailable": words("serviço indisponível", "service unavailable"), "service-fault": words("serviço com falha", "faulty service"),
}

// barredWords has the kinds of call and the classes of number that a program may bar.
var barredWords = map[string]notice.Phrase{
	"all": words("todas as chamadas", "all calls"), "outside": words("chamadas externas", "outside calls"), "diverted": words("chamadas reencaminhadas", "forwarded calls"),
	"internal": words("extensões", "extensions"), "emergency": words("emergência", "emergency"), "free": words("números grátis", "free numbers"),
	"fixed": words("rede fixa", "landlines"), "mobile": words("telemóveis", "mobiles"), "nomadic": words("números nómadas", "nomadic numbers"),
	"shared_cost": words("custo partilhado", "shared cost"), "premium": words("valor acrescentado", "premium rate"), "audiotext": words("audiotexto", "audiotext"),
	"international": words("internacionais", "international"), "short": words("números curtos", "short service numbers"), "unknown": words("números desconhecidos", "unknown numbers"),
}
