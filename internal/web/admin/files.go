package admin

import (
	"bytes"
	"context"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
	"telefonista/internal/speech/fault"
)

// upload leaves its body unread until it is its turn.
type upload struct {
	DryRun bool `query:"dry_run" doc:"Say what would change, and store nothing"`

	request  *http.Request
	response http.ResponseWriter
}

func (u *upload) Resolve(ctx huma.Context) []error {
	u.request, u.response = humago.Unwrap(ctx)
	return nil
}

// Imported is what an import did, or would do.
type Imported struct {
	roster.Outcome
	IgnoredColumns []string `json:"ignored_columns,omitempty"`
	IgnoredSheets  []string `json:"ignored_sheets,omitempty"`
	Notes          []string `json:"notes,omitempty" doc:"Sentences for the user, which name what is ignored too"`
	// Sample is the number and name of the first rows, as they were read.
	Sample [][]string `json:"sample,omitempty"`
}

type download struct {
	Type        string `header:"Content-Type"`
	Disposition string `header:"Content-Disposition"`
	Body        []byte
}

const (
	sampleRows    = 10
	uploadTimeout = time.Minute
)

var (
	errNotOneFile = fault.New("o formulário tem de ter um ficheiro e mais nada; dry_run vai no endereço",
		"the form must have one file and nothing else; dry_run goes in the query")
	errCutShort = fault.New("o ficheiro não chegou inteiro", "the file did not arrive whole")
)

func (a api) routeFiles() {
	// One import at a time, so that the limits on a file bound the server's memory.
	turn := make(chan struct{}, 1)
	route(a, "POST /import", administrators, "Import a CSV or .xlsx file", func(ctx context.Context, in *upload) (*body[Imported], error) {
		select {
		case turn <- struct{}{}:
			defer func() { <-turn }()
			return a.importFile(ctx, in)
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	})
	describeUpload(a.huma.OpenAPI().Paths["/import"])
	route(a, "GET /export", administrators, "Export the subscribers as CSV", func(ctx context.Context, _ *nothing) (*download, error) {
		subscribers, err := a.Store.Subscribers(ctx)
		var file bytes.Buffer
		if err == nil {
			err = roster.WriteForSpreadsheet(&file, subscribers)
		}
		return &download{"text/csv; charset=utf-8", `attachment; filename="subscribers.csv"`, file.Bytes()}, err
	}, answering("text/csv", "The subscriber file, in UTF-8 with a byte-order mark"))
}

// describeUpload changes only the document. Given a description beforehand, huma would read the body itself.
func describeUpload(path *huma.PathItem) {
	path.Post = new(*path.Post)
	file := &huma.Schema{Type: huma.TypeString, Format: "binary"}
	form := &huma.Schema{Type: huma.TypeObject, Properties: map[string]*huma.Schema{"file": file}, Required: []string{"file"}}
	path.Post.RequestBody = &huma.RequestBody{Required: true, Content: map[string]*huma.MediaType{
		"application/octet-stream": {Schema: file}, "multipart/form-data": {Schema: form},
	}}
}

// read returns the file, which is the body or the one part of a form.
func (u *upload) read() ([]byte, error) {
	connection := http.NewResponseController(u.response)
	_ = connection.SetReadDeadline(time.Now().Add(uploadTimeout)) // every server that we run supports it
	form, err := u.request.MultipartReader()
	var data []byte
	if errors.Is(err, http.ErrNotMultipart) {
		data, err = textfile.ReadAll(u.request.Body)
	} else if err == nil {
		data, err = onlyPart(form)
	}
	if err == nil {
		_ = connection.SetReadDeadline(time.Time{})
	} else if _, isWorded := errors.AsType[fault.Worded](err); !isWorded {
		err = errCutShort
	}
	return data, err
}

func onlyPart(form *multipart.Reader) ([]byte, error) {
	part, err := form.NextPart()
	if err != nil {
		return nil, errNotOneFile
	}
	data, err := textfile.ReadAll(part)
	if err != nil {
		return nil, err
	} else if _, err := form.NextPart(); !errors.Is(err, io.EOF) {
		return nil, errNotOneFile
	}
	return data, nil
}

func (s *Server) importFile(ctx context.Context, in *upload) (*body[Imported], error) {
	data, err := in.read()
	if errors.Is(err, textfile.ErrTooLarge) {
		return nil, huma.NewError(http.StatusRequestEntityTooLarge, fault.Words(err).In(languageOf(ctx)))
	} else if err != nil {
		return nil, invalidIn(ctx, "body", err)
	}
	file, err := roster.ReadUpTo(s.Site, data, roster.MaxRowsInServer, nil)
	if err != nil {
		return nil, invalidIn(ctx, "body", err)
	}
	result, run := Imported{IgnoredColumns: file.IgnoredColumns, IgnoredSheets: file.IgnoredSheets}, file.Import
	if file.Actor = callerOf(ctx).actor().Name(); in.DryRun {
		run = file.Preview
	}
	for _, note := range file.Notes {
		result.Notes = append(result.Notes, note.In(languageOf(ctx)))
	}
	for _, subscriber := range file.Subscribers[:min(len(file.Subscribers), sampleRows)] {
		result.Sample = append(result.Sample, []string{string(subscriber.Number), subscriber.Name})
	}
	result.Outcome, err = run(ctx, s.Store)
	// A row that is good by itself may not suit what is stored.
	if _, isOfRow := errors.AsType[fault.Worded](err); isOfRow {
		return nil, invalidIn(ctx, "body", err)
	}
	return respond(result, err)
}
