package roster

import (
	"archive/zip"
	"bytes"
	"errors"
	"iter"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"telefonista/internal/speech/fault"
)

const (
	maxSheets   = 100
	maxUnpacked = 48 << 20
	// maxParsed bounds each part that is parsed whole. Larger sheets are streamed from temporary files.
	maxParsed = 2 << 20
)

var (
	errNotWorkbook = fault.New("não é possível ler este livro; guarde-o como .xlsx ou CSV",
		"this is not a workbook that can be read; save it as .xlsx or CSV")
	errOldWorkbook = fault.New("isto é um livro .xls antigo, ou tem palavra-passe; guarde-o como .xlsx, sem palavra-passe",
		"this is an old .xls workbook, or one with a password; save it as .xlsx, without a password")
	errLargeWorkbook = fault.New("o livro tem demasiado conteúdo; copie os assinantes para um livro novo, ou guarde-os como CSV",
		"the workbook holds too much; copy the subscribers to a new one, or save them as CSV")
)

func isWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || isOldWorkbook(data)
}

func isOldWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

// readWorkbook reads every visible sheet that has a header.
func (r *reader) readWorkbook(data []byte) error {
	if err := checkPackage(data); err != nil {
		return err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxParsed})
	if book != nil {
		defer book.Close()
	}
	if err != nil {
		return errNotWorkbook
	}
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return errNotWorkbook
	} else if len(sheets) > maxSheets {
		return errLargeWorkbook
	}
	for _, sheet := range sheets {
		err := errNoHeader
		if visible, _ := book.GetSheetVisible(sheet); visible { // it fails only for a name that no spreadsheet allows
			err = r.readSheet(sheet, sheetLines(book, sheet))
		}
		if errors.Is(err, errNoHeader) {
			r.IgnoredSheets = append(r.IgnoredSheets, fault.Shortened(sheet, longestHeading))
		} else if err != nil {
			return err
		}
	}
	if len(r.IgnoredSheets) == len(sheets) {
		return fault.New("%v, em todas as folhas visíveis", "%v, in any visible sheet", errNoHeader)
	}
	return nil
}

// checkPackage refuses a workbook by its table of contents, before anything is unpacked.
func checkPackage(data []byte) error {
	if isOldWorkbook(data) {
		return errOldWorkbook
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errNotWorkbook
	}
	var total uint64
	for _, part := range archive.File {
		size := part.UncompressedSize64
		if total += size; size > maxUnpacked || total > maxUnpacked || size > maxParsed && isParsedWhole(part.Name) {
			return errLargeWorkbook
		}
	}
	return nil
}

// isParsedWhole is true of the styles, the theme and the lists of sheets and formulas.
func isParsedWhole(part string) bool {
	folder, name := path.Split(strings.ToLower(strings.ReplaceAll(part, `\`, "/")))
	return name != "sharedstrings.xml" && (folder == "" || folder == "xl/" || folder == "xl/theme/" || strings.HasSuffix(folder, "_rels/"))
}

// sheetLines takes cells as they are displayed, so a PIN in the format 0000 keeps its zero.
func sheetLines(book *excelize.File, sheet string) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		rows, err := book.Rows(sheet)
		if err != nil {
			yield(line{}, errNotWorkbook)
			return
		}
		defer rows.Close()
		for number := 1; rows.Next(); number++ {
			cells, err := rows.Columns()
			if err != nil {
				yield(line{}, place{sheet, number}.rowError(errNotWorkbook))
				return
			}
			for i, cell := range cells {
				cells[i] = norm.NFC.String(strings.TrimSpace(cell))
			}
			if !yield(line{number, cells}, nil) {
				return
			}
		}
		if rows.Error() != nil {
			yield(line{}, errNotWorkbook)
		}
	}
}
