package admin

import (
	"bytes"
	"context"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
)

type upload struct {
	DryRun  bool   `query:"dry_run"`
	RawBody []byte `contentType:"application/octet-stream"`
}

// Imported is what an import did, or would do.
type Imported struct {
	roster.Summary
	Notes []string `json:"notes,omitempty"`
	// Sample is the number and name of the first rows, as they were read.
	Sample [][]string `json:"sample,omitempty"`
}

type download struct {
	Type        string `header:"Content-Type"`
	Disposition string `header:"Content-Disposition"`
	Body        []byte
}

const sampleRows = 10

func (a api) routeFiles() {
	route(a, "POST /import", administrators, "Import a CSV or .xlsx file", a.importFile, func(o *huma.Operation) {
		o.MaxBodyBytes, o.BodyReadTimeout = textfile.MaxSize, time.Minute
	})
	route(a, "GET /export", administrators, "Export the subscribers as CSV", func(ctx context.Context, _ *nothing) (*download, error) {
		subscribers, err := a.Store.Subscribers(ctx)
		// Without its byte-order mark a spreadsheet would spoil the accents.
		file := bytes.NewBufferString("\ufeff")
		if err == nil {
			err = roster.Write(file, subscribers)
		}
		return &download{"text/csv; charset=utf-8", `attachment; filename="subscribers.csv"`, file.Bytes()}, err
	})
}

func (s *Server) importFile(ctx context.Context, in *upload) (*body[Imported], error) {
	file, err := roster.Read(s.Site, in.RawBody)
	if err != nil {
		return nil, invalid("body", err.Error())
	}
	result, run := Imported{Notes: file.Notes}, file.Import
	if file.Actor = callerOf(ctx).actor().Name(); in.DryRun {
		run = file.Preview
	}
	for _, subscriber := range file.Subscribers[:min(len(file.Subscribers), sampleRows)] {
		result.Sample = append(result.Sample, []string{string(subscriber.Number), subscriber.Name})
	}
	result.Summary, err = run(ctx, s.Store)
	return respond(result, err)
}
