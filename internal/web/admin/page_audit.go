package admin

import (
	"net/http"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/speech/notice"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

type trail struct {
	storage.Page[telephony.Record]
	Services []telephony.Offered
	Kinds    map[telephony.RecordKind]notice.Phrase
}

func (s *Server) trail(r *http.Request) (trail, error) {
	records, err := s.records(r.Context(), &recordQuery{
		Paging: Paging{r.FormValue("cursor"), pageSize}, Subscriber: r.FormValue("subscriber"), Actor: telephony.Number(r.FormValue("actor")),
		Kind: telephony.RecordKind(r.FormValue("kind")), Service: telephony.Service(r.FormValue("service")),
		Since: r.FormValue("since"), Until: r.FormValue("until"),
	})
	return trail{records, s.Site.Services, kindWords}, err
}

func (s *Server) maliciousCalls(r *http.Request) (storage.Page[telephony.MaliciousCall], error) {
	paging := Paging{r.FormValue("cursor"), pageSize}
	if err := paging.checkStreamCursor(); err != nil {
		return storage.Page[telephony.MaliciousCall]{}, err
	}
	return s.Store.MaliciousPage(r.Context(), paging.Cursor, paging.Limit)
}

// Title names a record's service, or else its kind.
func (t trail) Title(r telephony.Record) notice.Phrase {
	if i := slices.IndexFunc(t.Services, func(s telephony.Offered) bool { return s.Name == r.Service }); i >= 0 && r.Kind == telephony.ServiceChange {
		return t.Services[i].Title
	}
	return kindWords[r.Kind]
}

// Detail words a record's detail, which is stored in English. That of an added service stays as it is.
func (trail) Detail(r telephony.Record) notice.Phrase {
	detail := tokenID.ReplaceAllString(r.Detail, "$1…")
	return words(inPortuguese(detail), detail)
}

var tokenID = regexp.MustCompile(`\b([0-9a-f]{8})[0-9a-f]{56}$`)

// inPortuguese translates a detail part by part, from its start.
func inPortuguese(detail string) string {
	for _, d := range detailWords {
		if match := d.english.FindStringSubmatchIndex(detail); match != nil {
			return string(d.english.ExpandString(nil, d.portuguese, detail, match)) + inPortuguese(detail[match[1]:])
		}
	}
	if word, rest, more := strings.Cut(detail, " "); more {
		return word + " " + inPortuguese(rest)
	}
	return detail
}

type detailWording struct {
	english    *regexp.Regexp
	portuguese string
}

func detail(english, portuguese string) detailWording {
	return detailWording{regexp.MustCompile(`^` + english + `\b`), portuguese}
}

// detailWords has the longer of two that start alike first. A name that somebody chose is passed on whole.
var detailWords = []detailWording{
	detail(`token made for (.*)`, "token criado para $1"), detail(`token revoked`, "token revogado"),
	detail(`account set: (.*)`, "conta definida: $1"), detail(`account deleted: (.*)`, "conta apagada: $1"),
	detail(`webhook added`, "webhook adicionado"), detail(`webhook deleted`, "webhook apagado"), detail(`refused: (.*)`, "alteração recusada ($1)"),
	detail(`password changed`, "palavra-passe alterada"), detail(`provision changed`, "ficha alterada"), detail(`PIN changed`, "PIN alterado"),
	detail(`action URLs made`, "URL das teclas criados"), detail(`action URLs revoked`, "URL das teclas revogados"),
	detail(`history cleared`, "histórico apagado"), detail(`call asked for`, "chamada pedida"),
	detail(`blocked after wrong PINs`, "bloqueado após PIN errados"), detail(`lifted for one call`, "levantado para uma chamada"),
	detail(`unblocked withheld numbers`, "números ocultos desbloqueados"), detail(`unblocked`, "desbloqueado"), detail(`blocked`, "bloqueado"),
	detail(`too many diverted calls at once, the last to`, "demasiadas chamadas reencaminhadas em simultâneo, a última para"),
	detail(`a call between two outside parties has run its time`, "uma chamada entre dois números externos esgotou o seu tempo"),
	detail(`a withheld or unknown number`, "um número oculto ou desconhecido"), detail(`by the block list`, "pela lista de bloqueio"),
	detail(`forwarded and not answered`, "reencaminhada e não atendida"), detail(`do not disturb`, "não incomodar"),
	detail(`phone unreachable`, "telefone inacessível"), detail(`not answered`, "não atendida"), detail(`not confirmed`, "não confirmado"),
	detail(`by program`, "pelo programa"), detail(`by list`, "pela lista"), detail(`seen to`, "tratado"), detail(`on (\d+)`, "nos dias $1"),
	detail(`at (\d+:\d+)`, "às $1"), detail(`at`, "em"), detail(`on`, "ligado"), detail(`off`, "desligado"), detail(`is`, "é"),
	detail(`(?:to|toward|for)`, "para"), detail(`from`, "de"), detail(`list`, "lista"), detail(`schedule`, "horário"), detail(`program`, "programa"),
	detail(`added`, "adicionado"), detail(`deleted`, "apagado"), detail(`cancelled`, "cancelado"), detail(`expired`, "expirado"),
	detail(`completed`, "concluído"), detail(`snoozed`, "adiado"), detail(`answered`, "atendido"), detail(`unanswered`, "não atendido"),
	detail(`confirmed`, "confirmado"), detail(`unconfirmed`, "não confirmado"), detail(`missed`, "perdido"), detail(`failed`, "falhou"),
	detail(`unconditional`, "sempre"), detail(`no-answer`, "se não atender"), detail(`(?:user-)?busy`, "ocupado"),
	detail(`voice`, "voz"), detail(`video`, "vídeo"),
}
