package phrase

import "errors"

// Fault tells apart the errors that a caller acts on. Each package names its own.
type Fault string

// Failed is the fault of every other error.
const Failed Fault = "failed"

// Error is a cause and a next step, in sentences for the person. It is the program's only error type, and travels from
// the keeper to its clients as JSON. Its methods return copies, so one error can be shared.
type Error struct {
	Fault   Fault `json:"fault"`
	Message Text  `json:"message"`
	// Field is the input at fault, if there is one. If that is a list, Item counts from 1 which entry.
	Field string   `json:"field,omitempty"`
	Item  int      `json:"-"`
	Hosts []string `json:"hosts,omitempty"`
	// Verdict is zero unless a request to a provider has failed.
	Verdict `json:"-"`
}

func (e *Error) Error() string { return e.Message.String() }

// Failure returns an error of one sentence, whose fault is [Failed].
func Failure(pattern Pattern, values ...With) *Error { return Saying(Of(pattern, values...)) }

// Saying is [Failure] for a text that is at hand.
func Saying(text Text) *Error { return &Error{Fault: Failed, Message: text} }

// And adds to what the error says.
func (e *Error) And(more Text) *Error {
	next := *e
	next.Message = e.Message.And(more)
	return &next
}

// Because adds what the cause says.
func (e *Error) Because(cause error) *Error { return e.And(Explain(cause).Message) }

// At points the error at a field.
func (e *Error) At(field string) *Error {
	next := *e
	next.Field = field
	return &next
}

// With sets the error's fault.
func (e *Error) With(fault Fault) *Error {
	next := *e
	next.Fault = fault
	return &next
}

// Explain returns any error as an [Error]. Nil has no fault.
func Explain(err error) *Error {
	if err == nil {
		return &Error{}
	}
	if known, found := errors.AsType[*Error](err); found {
		return known
	}
	return Saying(Given(err.Error()))
}
