package main

import (
	"regexp"

	"telefonista/internal/speech/notice"
)

// respellings corrects the words that espeak-ng gets wrong. Double brackets
// hold its own phoneme names, as espeak-ng -x prints them.
var respellings = map[notice.Language]map[string]string{
	notice.Portuguese: {
		"CUG": "cê u gê",
		"e":   "[[i]]", // alone or last, it would be the letter's name

		// The stressed vowel is of the wrong height.
		"dezoito": "[[d,yz'OItU]]",
		"este":    "[['es#ty]]",
		"horas":   "[['O*&s#]]",
		"ser":     "[[s'er-]]",

		// The nasal vowel is wrong or missing.
		"com":         "[[koN]]",
		"conferente":  "[[k,oNfy*'eINty]]",
		"conferência": "[[k,oNfy*'eINsj&]]",
		"confirmada":  "[[k,oNfi*@-m'ad&]]",
		"quinze":      "[[k'iNzy]]",

		// An unstressed e is left full, as in Brazil.
		"desbloqueado": "[[d,yZblukj'adU]]",
		"deseja":       "[[d,yz'eZ&]]",
		"está":         "[[ySt'a]]",
		"excesso":      "[[,eIS'EsU]]",
		"permitida":    "[[p,y*@-mit'id&]]",
		"permitido":    "[[p,y*@-mit'idU]]",
		"pertence":     "[[p,y*@-t'eINsy]]",
		"rechamada":    "[[x,yS&m'ad&]]",
		"recursos":     "[[x,yk'u*@-sUs#]]",
		"rejeitada":    "[[x,yZeIt'ad&]]",
		"relação":      "[[x,yl&s'&U~]]",
		"reunião":      "[[x,iuni;'&U~]]",
		"separado":     "[[s,yp&*'adU]]",
		"separação":    "[[s,yp&*&s'&U~]]",
		"serviço":      "[[s,y*@-v'isU]]",
		"sessenta":     "[[s,ys'eINt&]]",
		"setenta":      "[[s,yt'eINt&]]",
	},
}

var word = regexp.MustCompile(`\pL+`)

func respell(language notice.Language, text string) string {
	return word.ReplaceAllStringFunc(text, func(written string) string {
		if corrected, wrong := respellings[language][written]; wrong {
			return corrected
		}
		return written
	})
}
