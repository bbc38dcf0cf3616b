package source

// A Code names a kind of diagnostic. Programs and people refer to codes, so a released one is
// never respelled, though the message that goes with it may be.
type Code string

// The codes of errors in a file as a whole.
const (
	UnreadableFile Code = "unreadable-file"
	BadEncoding    Code = "bad-encoding"
	LimitExceeded  Code = "limit-exceeded"
	FragileLayout  Code = "fragile-layout" // the formatter would change the meaning
	InternalError  Code = "internal-error"
	Cancelled      Code = "cancelled"
	BadSetting     Code = "bad-setting"
	UnknownSetting Code = "unknown-setting"
	Bundler        Code = "bundler" // an error or warning of esbuild's
)

// The codes of the reader's errors.
const (
	UnclosedBracket      Code = "unclosed-bracket"
	UnexpectedCloser     Code = "unexpected-closer"
	UnterminatedString   Code = "unterminated-string"
	UnterminatedTemplate Code = "unterminated-template"
	UnterminatedComment  Code = "unterminated-comment"
	UnterminatedPrefix   Code = "unterminated-prefix"
	MissingForm          Code = "missing-form"
	StrayCharacter       Code = "stray-character"
	BadMapEntry          Code = "bad-map-entry"
	BadInterpolation     Code = "bad-interpolation"
	BadRegExp            Code = "bad-regexp"
)

// The codes of errors in forms and names.
const (
	MalformedForm         Code = "malformed-form"
	MisplacedForm         Code = "misplaced-form"
	ReservedName          Code = "reserved-name"
	DuplicateName         Code = "duplicate-name"
	UsedBeforeDeclaration Code = "used-before-declaration"
	SyntaxAsValue         Code = "syntax-as-value"
	NotAssignable         Code = "not-assignable"
	ArgumentCount         Code = "argument-count" // also a warning
	UnknownCase           Code = "unknown-case"
	AmbiguousCase         Code = "ambiguous-case"
	UndeclaredPrivateName Code = "undeclared-private-name"
	BadPattern            Code = "bad-pattern"
)

// The codes of errors in macros.
const (
	BadMacro       Code = "bad-macro"
	NoMatchingRule Code = "no-matching-rule"
	MacroFailed    Code = "macro-failed"
	RunawayMacro   Code = "runaway-macro"
	RunTimeValue   Code = "run-time-value"
	SyntaxError    Code = "syntax-error" // what a template reports with the form of that name
)

// The codes of errors in imports and exports.
const (
	UnresolvedImport Code = "unresolved-import"
	MissingExport    Code = "missing-export"
	DuplicateExport  Code = "duplicate-export"
	UndefinedExport  Code = "undefined-export"
	CircularImport   Code = "circular-import"
)

// TypeError is the code of the errors that TypeScript finds.
const TypeError Code = "type-error"

// The codes of warnings.
const (
	AmbiguousCond     Code = "ambiguous-cond"
	AmbiguousLet      Code = "ambiguous-let"
	AssignInTest      Code = "assign-in-test"
	CallOfNamespace   Code = "call-of-namespace"
	ChainOnFunction   Code = "chain-on-function"
	EffectResult      Code = "effect-result"
	ExtraArguments    Code = "extra-arguments"
	ForClause         Code = "for-clause"
	Frozen            Code = "frozen"
	IndexSyntax       Code = "index-syntax"
	InfixOperator     Code = "infix-operator"
	InvalidClause     Code = "invalid-clause"
	KeysPattern       Code = "keys-pattern"
	LateDirective     Code = "late-directive"
	LazyMember        Code = "lazy-member"
	LazySubject       Code = "lazy-subject"
	LoopValue         Code = "loop-value"
	MacroClock        Code = "macro-clock"
	MalformedType     Code = "malformed-type"
	MissingCase       Code = "missing-case"
	NewOperand        Code = "new-operand"
	NotAFunction      Code = "not-a-function"
	OuterName         Code = "outer-name"
	PackageType       Code = "package-type"
	QuotedTemplate    Code = "quoted-template"
	RecipeResult      Code = "recipe-result"
	ShadowedMacro     Code = "shadowed-macro"
	TrailingDot       Code = "trailing-dot"
	UndefinedName     Code = "undefined-name"
	UnknownEscape     Code = "unknown-escape"
	UnreachableClause Code = "unreachable-clause"
	UntaggedTemplate  Code = "untagged-template"
	Unused            Code = "unused"
	UnusedResult      Code = "unused-result"
)
