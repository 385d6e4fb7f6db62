package admin

import (
	"context"
	"net/http"

	"golang.org/x/text/language"

	"telefonista/internal/speech/notice"
)

type languageKey struct{}

var apiLanguages = language.NewMatcher([]language.Tag{language.English, language.Portuguese})

// acceptedLanguage is Portuguese if the request prefers that to English.
func acceptedLanguage(r *http.Request) notice.Language {
	if _, i := language.MatchStrings(apiLanguages, r.Header.Get("Accept-Language")); i == 1 {
		return notice.Portuguese
	}
	return notice.English
}

func withLanguage(ctx context.Context, of notice.Language) context.Context {
	return context.WithValue(ctx, languageKey{}, of)
}

// languageOf is the language in which a request is answered.
func languageOf(ctx context.Context) notice.Language {
	if of, set := ctx.Value(languageKey{}).(notice.Language); set {
		return of
	}
	return notice.English
}
