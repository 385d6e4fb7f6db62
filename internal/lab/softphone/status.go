package softphone

// Status is a SIP response code.
type Status int

const (
	statusRinging           Status = 180
	statusProgress          Status = 183
	statusOK                Status = 200
	statusMoved             Status = 302
	statusNotAllowed        Status = 405
	statusProxyAuthRequired Status = 407
	statusTimeout           Status = 408
	statusNoSuchCall        Status = 481
	statusBusy              Status = 486
	statusTerminated        Status = 487
	statusNotAcceptable     Status = 488
	statusPending           Status = 491
	statusServerError       Status = 500
)

var phrases = map[Status]string{
	statusRinging:       "Ringing",
	statusProgress:      "Session Progress",
	statusOK:            "OK",
	statusMoved:         "Moved Temporarily",
	statusNotAllowed:    "Method Not Allowed",
	statusTimeout:       "Request Timeout",
	statusNoSuchCall:    "Call/Transaction Does Not Exist",
	statusBusy:          "Busy Here",
	statusTerminated:    "Request Terminated",
	statusNotAcceptable: "Not Acceptable Here",
	statusPending:       "Request Pending",
}

// Success reports whether s is a 2xx.
func (s Status) Success() bool { return s/100 == 2 }

func (s Status) final() bool { return s >= 200 }

func (s Status) phrase() string {
	if phrase, ok := phrases[s]; ok {
		return phrase
	}
	return "Rejected"
}
