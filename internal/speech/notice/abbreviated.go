package notice

import "fmt"

// The answers to the abbreviated dialling codes.
var (
	ListUpdated     = plain("list-updated", "LISTA ATUALIZADA", "LIST UPDATED")
	ListNotUpdated  = plain("list-not-updated", "LISTA NÃO ATUALIZADA", "LIST NOT UPDATED")
	ListFull        = plain("list-full", "LISTA CHEIA", "LIST FULL")
	ListEmpty       = plain("list-empty", "LISTA VAZIA", "LIST EMPTY")
	NumberNotListed = plain("number-not-listed", "NÚMERO NÃO EXISTENTE", "NUMBER NOT LISTED")
	PairListed      = plain("pair-listed", "RELAÇÃO EXISTENTE", "ENTRY MATCHES")
	SearchNotDone   = plain("search-not-done", "PESQUISA NÃO EFETUADA", "SEARCH FAILED")
)

var numberListed = plain("number-listed", "NÚMERO EXISTENTE", "NUMBER LISTED")

// NumberListed answers a search with the abbreviation that it found.
func NumberListed(short int) Notice {
	return numberListed.with(fmt.Sprintf(", %02d", short)).say(count(short)...)
}
