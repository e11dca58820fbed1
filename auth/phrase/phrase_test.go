package phrase

import "testing"

func TestAValueIsNeverReadAsAPattern(t *testing.T) {
	text := Of("{{.A}} and {{.B}}.", With{"A": "{{.B}}", "B": "{{.A}}"}).And(nil, Given(""), Given("{{.A}}"))
	if got := text.String(); got != "{{.B}} and {{.A}}. {{.A}}" {
		t.Errorf("got %q", got)
	}
}

func TestAddingToATextLeavesItAndItsOtherUsesAlone(t *testing.T) {
	shared := append(make(Text, 0, 4), Of("One.")...)
	two, three := shared.And(Of("Two.")), shared.And(Of("Three."))
	if shared.String() != "One." || two.String() != "One. Two." || three.String() != "One. Three." {
		t.Errorf("got %q, %q and %q", shared, two, three)
	}
}

func TestNothingStaysNil(t *testing.T) {
	if text := Given("").And(nil); text != nil {
		t.Errorf("got %#v", text)
	}
}
