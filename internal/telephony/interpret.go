package telephony

import (
	"errors"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// ErrNotAnOrder is returned for a code that acts on calls and not on settings.
var ErrNotAnOrder = errors.New("the code changes no setting")

// Malformed returns the answer to an error of the keypad parser, Order or Request.
func Malformed(err error) notice.Notice {
	if bad, ok := errors.AsType[*mmi.MalformedError](err); ok && IsBarringCode(bad.Function) {
		return notice.Rejected
	}
	return notice.BadInput
}

// IsBarringCode tells the codes that have a text of their own when malformed,
// and are refused in a call.
func IsBarringCode(function mmi.Function) bool {
	return function == mmi.BarOutgoing || function == mmi.BarIncoming || function == mmi.OverrideBarring
}

var conditions = map[mmi.Function]Condition{
	mmi.ForwardAlways: Always, mmi.ForwardBusy: WhenBusy,
	mmi.ForwardNoReply: WhenNoReply, mmi.ForwardUnreachable: WhenUnreachable,
	mmi.SelectiveAlways: Always, mmi.SelectiveBusy: WhenBusy, mmi.SelectiveNoReply: WhenNoReply,
}

// CompletionOf returns the service of a call completion code.
func CompletionOf(function mmi.Function) Service {
	if function == mmi.CompleteOnBusy {
		return CCBS
	}
	return CCNR
}

// Order turns a keypad code into an order.
func (s *Site) Order(code mmi.Code) (Order, error) {
	f := &fields{site: s, code: code}
	var order Order
	switch code.Function {
	case mmi.ForwardAlways, mmi.ForwardBusy, mmi.ForwardNoReply, mmi.ForwardUnreachable:
		order = f.forwarding(conditions[code.Function])
	case mmi.SelectiveAlways, mmi.SelectiveBusy, mmi.SelectiveNoReply:
		when := conditions[code.Function]
		order.Command = f.pick(StartSelective{when, f.optional(1, maxScreeningList)}, StopSelective{when}, AskSelective{when})
	case mmi.DoNotDisturb:
		basic, number, announcement := f.basic(), f.subscriber(), f.optional(1, dndAnnouncements)
		order = Order{For: number, Command: f.pick(SetDND{basic, Undisturbed{true, announcement}}, SetDND{Basic: basic}, AskDND{basic})}
	case mmi.BarOutgoing:
		order.Command = f.barring(Outgoing)
	case mmi.BarIncoming:
		order.Command = f.barring(Incoming)
	case mmi.OverrideBarring:
		order.Command = PassBarring{f.pin(f.next())}
	case mmi.ChangePIN:
		order.Command = ChangePIN{f.pin(f.next()), f.pin(f.next()), f.pin(f.next())}
	case mmi.RejectAnonymous:
		order.Command = f.pick(SetACR{true}, SetACR{false}, AskACR{})
	case mmi.WakeUp:
		var set SetWakeUp
		if code.Action == mmi.Activate {
			set = SetWakeUp{f.required(), f.required()}
		}
		order = Order{For: f.subscriber(), Command: f.pick(set, CancelWakeUp{}, AskWakeUp{})}
	case mmi.CompleteOnBusy, mmi.CompleteOnNoReply:
		service := CompletionOf(code.Function)
		order.Command = f.pick(RequestCompletion{Service: service}, CancelCompletion{Service: service}, AskCompletion{service})
	case mmi.BlockCaller:
		number := f.next()
		order.Command = f.pick(Block{Party{Number: Number(number)}}, Unblock{number}, nil)
	case mmi.CallWaiting:
		order.Command = f.pick(SetWaiting{true}, SetWaiting{false}, AskWaiting{})
	case mmi.Abbreviated:
		pair := Abbreviation{Short: f.required(), Number: f.next()}
		f.expect(pair.Number != "")
		order.Command = f.pick(StoreAbbreviation{pair}, DeleteAbbreviation{pair}, AskAbbreviation{pair})
	default:
		return Order{}, ErrNotAnOrder
	}
	return order, f.err()
}

// forwarding reads number*seconds*service*subscriber, as far as the code has them.
func (f *fields) forwarding(when Condition) Order {
	start := StartForwarding{When: when}
	if f.code.Action == mmi.Activate {
		start.To = f.number()
		if when == WhenNoReply {
			start.Seconds = f.optional(minNoReply, maxNoReply)
		}
	}
	start.Basic = f.basic()
	return Order{For: f.subscriber(), Command: f.pick(start, StopForwarding{when, start.Basic}, AskForwarding{when, start.Basic})}
}

func (f *fields) barring(direction Direction) Command {
	switch f.code.Action {
	case mmi.Activate:
		first := f.next()
		pin, program := first[:min(pinLength, len(first))], first[min(pinLength, len(first)):]
		if program == "" {
			program = f.next()
		}
		command := StartBarring{direction, f.pin(pin), f.integer(program), f.basic()}
		f.expect(f.next() == "")
		return command
	case mmi.Deactivate:
		return StopBarring{direction, f.pin(f.next()), f.basic()}
	default:
		return AskBarring{direction}
	}
}

// Request turns a dialled number and its prefixes into a request. The prefix
// that passes barring is left to the caller, as it is an order first.
func (s *Site) Request(in mmi.Input) (Request, error) {
	request := Request{Target: in.Rest}
	if digits, isNumber := numbering.Clean(in.Rest); isNumber {
		request.Target = digits
	}
	_, request.Withhold = in.Prefix(mmi.Withhold)
	_, request.OverrideDND = in.Prefix(mmi.OverrideDND)
	if in.Code != nil {
		f := &fields{site: s, code: *in.Code}
		if request.Abbreviated = f.required(); request.Abbreviated == 0 {
			request.Abbreviated = -1 // reserved, so never listed
		}
		if err := f.err(); err != nil {
			return Request{}, err
		}
	}
	if code, chosen := in.Prefix(mmi.ClosedGroup); chosen {
		f := &fields{site: s, code: code}
		request.Group = f.group()
		return request, f.err()
	}
	return request, nil
}

// group reads ii, 0, or ii*0.
func (f *fields) group() *GroupChoice {
	var choice GroupChoice
	field := f.next()
	if len(field) == 2 {
		choice.Index = new(f.integer(field))
	}
	if field == "" || choice.Index != nil {
		field = f.next()
	}
	choice.OutgoingAccess = field == "0"
	f.expect((field == "" || field == "0") && f.next() == "")
	return &choice
}

// fields reads a code's fields in order, and remembers if one was bad.
type fields struct {
	site *Site
	code mmi.Code
	read int
	bad  bool
}

func (f *fields) next() string {
	f.read++
	return f.code.Field(f.read - 1)
}

func (f *fields) expect(ok bool) { f.bad = f.bad || !ok }

func (f *fields) err() error {
	if f.bad {
		return &mmi.MalformedError{Function: f.code.Function}
	}
	return nil
}

func (f *fields) pick(activate, deactivate, interrogate Command) Command {
	return [...]Command{mmi.Activate: activate, mmi.Deactivate: deactivate, mmi.Interrogate: interrogate}[f.code.Action]
}

func (f *fields) integer(field string) int {
	n, err := strconv.ParseUint(field, 10, 31)
	f.expect(err == nil)
	return int(n)
}

func (f *fields) required() int { return f.integer(f.next()) }

// optional returns zero for an empty field.
func (f *fields) optional(least, most int) int {
	field := f.next()
	if field == "" {
		return 0
	}
	n := f.integer(field)
	f.expect(least <= n && n <= most)
	return n
}

func (f *fields) basic() Basic { return Basic(f.optional(int(AllBasics), int(Fax))) }

func (f *fields) number() string {
	field := f.next()
	_, isNumber := numbering.Clean(field)
	f.expect(isNumber || field == "" && len(f.code.Fields) != 1)
	return field
}

func (f *fields) subscriber() Number {
	if field := f.next(); field != "" {
		return f.site.Plan.Canonical(field)
	}
	return ""
}

func (f *fields) pin(field string) Secret {
	f.expect(Secret(field).wellFormed())
	return Secret(field)
}
