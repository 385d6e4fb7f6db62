package esl

import (
	"encoding/xml"
	"io"
	"maps"
	"slices"
	"strings"
)

// element is a piece of FreeSWITCH's XML.
type element struct {
	tag, text  string
	attributes map[string]string
	children   []*element
}

// parseXML returns a nameless element around the text's own. FreeSWITCH takes
// sloppier XML than Go does, so it keeps what it has read when it meets an error.
func parseXML(text string) *element {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict = false
	// mod_sofia declares ISO-8859-1, whatever it sends.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for open := []*element{{}}; ; {
		token, err := decoder.Token()
		if err != nil {
			return open[0]
		}
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			e := &element{tag: token.Name.Local, attributes: map[string]string{}}
			for _, attribute := range token.Attr {
				e.attributes[attribute.Name.Local] = attribute.Value
			}
			parent.children, open = append(parent.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text += strings.TrimSpace(string(token))
		}
	}
}

// find returns the elements with a tag at any depth, in order.
func (e *element) find(tag string) (found []*element) {
	for _, child := range e.children {
		if child.tag == tag {
			found = append(found, child)
		}
		found = append(found, child.find(tag)...)
	}
	return found
}

// textOf returns the text of the first element with a tag.
func (e *element) textOf(tag string) string {
	if found := e.find(tag); found != nil {
		return found[0].text
	}
	return ""
}

// has tells whether an element with a tag has this value for an attribute.
func (e *element) has(tag, attribute, value string) bool {
	return slices.ContainsFunc(e.find(tag), func(found *element) bool { return found.attributes[attribute] == value })
}

func sameElements(some, others []*element) bool {
	return slices.EqualFunc(some, others, func(a, b *element) bool {
		return a.tag == b.tag && a.text == b.text && maps.Equal(a.attributes, b.attributes) && sameElements(a.children, b.children)
	})
}
