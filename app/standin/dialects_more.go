package standin

import "slices"

// moreDialects lists the stand-ins that are kept in files by subject.
func moreDialects() []dialect {
	return slices.Concat(creatorDialects(), socialDialects(), gameDialects(), teamDialects())
}
