// This file names all that the release exported. It compiles only while each function, method, field and
// constant keeps its type, each constant its value, and each struct that was a possible map key stays one.

package study_test

import (
	"context"
	"embed"
	"io"
	"time"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/engine/petri"
	"enpac/kernel"
	"enpac/notebooks"
	"enpac/plots"
)

// is does not compile with two false keys, so it asserts that its first key is true.
type is map[bool]int

// Package enpac/engine.
var (
	_ func(context.Context, *engine.Model, *engine.Formula, engine.Options) (engine.Result, error)      = engine.Check
	_ func(string) error                                                                                = engine.CheckFormulaName
	_ *engine.Counterexample                                                                            = nil
	_ *[]string                                                                                         = &new(engine.Counterexample).Prefix
	_ *[]string                                                                                         = &new(engine.Counterexample).Cycle
	_ *petri.End                                                                                        = &new(engine.Counterexample).End
	_ func() engine.Options                                                                             = engine.DefaultOptions
	_ *engine.Effort                                                                                    = nil
	_ *string                                                                                           = &new(engine.Effort).Reason
	_ *engine.Limit                                                                                     = &new(engine.Effort).Limit
	_ *int64                                                                                            = &new(engine.Effort).Markings
	_ *float64                                                                                          = &new(engine.Effort).Seconds
	_ *int64                                                                                            = &new(engine.Effort).MemoryBytes
	_ *engine.Encoding                                                                                  = &new(engine.Effort).Encoding
	_ *[]string                                                                                         = &new(engine.Effort).Techniques
	_                                                                                                   = (*string)(new(engine.Encoding))
	_ *engine.Encoding                                                                                  = new(engine.EncodingAuto)
	_ *engine.Encoding                                                                                  = new(engine.EncodingDefault)
	_ *engine.Encoding                                                                                  = new(engine.EncodingInvariant)
	_ *engine.Encoding                                                                                  = new(engine.EncodingNUPN)
	_ *engine.Encoding                                                                                  = new(engine.EncodingSafe)
	_ map[engine.Example]bool                                                                           = nil
	_ *string                                                                                           = &new(engine.Example).Name
	_ *string                                                                                           = &new(engine.Example).Description
	_ *int                                                                                              = &new(engine.Example).Default
	_ *int                                                                                              = &new(engine.Example).Min
	_ *int                                                                                              = &new(engine.Example).Max
	_ func() []engine.Example                                                                           = engine.Examples
	_ func(context.Context, string, engine.LoadOptions) ([]string, error)                               = engine.Expand
	_ *engine.Verdict                                                                                   = new(engine.False)
	_ *engine.Formula                                                                                   = nil
	_ func(*engine.Formula) string                                                                      = (*engine.Formula).String
	_ func(*engine.Formula) bool                                                                        = (*engine.Formula).Temporal
	_ func(*engine.Formula) string                                                                      = (*engine.Formula).Typeset
	_ *engine.FormulaError                                                                              = nil
	_ *int                                                                                              = &new(engine.FormulaError).Start
	_ *int                                                                                              = &new(engine.FormulaError).End
	_ *string                                                                                           = &new(engine.FormulaError).Message
	_ func(*engine.FormulaError) string                                                                 = (*engine.FormulaError).Error
	_ func(*engine.FormulaError) error                                                                  = (*engine.FormulaError).Unwrap
	_ func(*petri.Net) (*engine.Model, error)                                                           = engine.FromNet
	_                                                                                                   = engine.Inspect
	_                                                                                                   = (*string)(new(engine.Limit))
	_ *engine.Limit                                                                                     = new(engine.LimitCancelled)
	_ *engine.Limit                                                                                     = new(engine.LimitMemory)
	_ *engine.Limit                                                                                     = new(engine.LimitSize)
	_ *engine.Limit                                                                                     = new(engine.LimitTime)
	_ func(context.Context, string, engine.LoadOptions) (*engine.Model, error)                          = engine.Load
	_ *engine.LoadError                                                                                 = nil
	_ *string                                                                                           = &new(engine.LoadError).File
	_ *int                                                                                              = &new(engine.LoadError).Line
	_ *error                                                                                            = &new(engine.LoadError).Cause
	_ *engine.Limit                                                                                     = &new(engine.LoadError).Limit
	_ func(*engine.LoadError) string                                                                    = (*engine.LoadError).Error
	_ func(*engine.LoadError) error                                                                     = (*engine.LoadError).Unwrap
	_ *engine.LoadOptions                                                                               = nil
	_ *string                                                                                           = &new(engine.LoadOptions).Dir
	_ *string                                                                                           = &new(engine.LoadOptions).Net
	_ *int64                                                                                            = &new(engine.LoadOptions).Memory
	_ *func(done int64, total int64)                                                                    = &new(engine.LoadOptions).Progress
	_ func(context.Context, string, string) (*engine.Model, error)                                      = engine.LoadText
	_ *engine.Model                                                                                     = nil
	_ func(*engine.Model) bool                                                                          = (*engine.Model).Coloured
	_ func(*engine.Model, context.Context, string) ([]engine.Property, error)                           = (*engine.Model).Exam
	_ func(*engine.Model) string                                                                        = (*engine.Model).Format
	_ func(*engine.Model) string                                                                        = (*engine.Model).Hash
	_ func(*engine.Model) ([]byte, error)                                                               = (*engine.Model).MarshalBinary
	_ func(*engine.Model) string                                                                        = (*engine.Model).Name
	_ func(*engine.Model, context.Context) (*petri.Net, error)                                          = (*engine.Model).Net
	_ func(*engine.Model) *petri.Net                                                                    = (*engine.Model).Nodes
	_ func(*engine.Model, context.Context, string, map[string]*engine.Formula) (*engine.Formula, error) = (*engine.Model).Parse
	_ func(*engine.Model, context.Context, engine.Options) error                                        = (*engine.Model).Prepare
	_ func(*engine.Model, context.Context) ([]engine.Property, error)                                   = (*engine.Model).Properties
	_ func(*engine.Model, context.Context, string, int) (engine.Property, error)                        = (*engine.Model).Property
	_ func(*engine.Model, context.Context, string) ([]engine.Property, error)                           = (*engine.Model).ReadProperties
	_ func(*engine.Model) string                                                                        = (*engine.Model).Source
	_ func(*engine.Model, []byte) error                                                                 = (*engine.Model).UnmarshalBinary
	_ func(*engine.Model) []string                                                                      = (*engine.Model).Warnings
	_ *engine.Options                                                                                   = nil
	_ *bool                                                                                             = &new(engine.Options).DYN
	_ *bool                                                                                             = &new(engine.Options).DRW
	_ *bool                                                                                             = &new(engine.Options).HBA
	_ *engine.Encoding                                                                                  = &new(engine.Options).Encoding
	_ *int                                                                                              = &new(engine.Options).Bound
	_ *time.Duration                                                                                    = &new(engine.Options).Timeout
	_ *int64                                                                                            = &new(engine.Options).Memory
	_ *int                                                                                              = &new(engine.Options).Threads
	_ *func(engine.Progress)                                                                            = &new(engine.Options).Progress
	_ func(*engine.Options, string, string) error                                                       = (*engine.Options).Set
	_ func(engine.Options) []engine.Setting                                                             = engine.Options.Settings
	_ map[engine.Progress]bool                                                                          = nil
	_ *string                                                                                           = &new(engine.Progress).Phase
	_ *int64                                                                                            = &new(engine.Progress).Markings
	_ *int64                                                                                            = &new(engine.Progress).MemoryBytes
	_ *time.Duration                                                                                    = &new(engine.Progress).Elapsed
	_ map[engine.Property]bool                                                                          = nil
	_ *string                                                                                           = &new(engine.Property).ID
	_ *string                                                                                           = &new(engine.Property).Exam
	_ *int                                                                                              = &new(engine.Property).Index
	_ **engine.Formula                                                                                  = &new(engine.Property).Formula
	_ *error                                                                                            = &new(engine.Property).Err
	_ func(string) string                                                                               = engine.QuoteName
	_ *engine.Result                                                                                    = nil
	_ *engine.Verdict                                                                                   = &new(engine.Result).Verdict
	_ *engine.Effort                                                                                    = &new(engine.Result).Effort
	_ *float64                                                                                          = &new(engine.Result).Seconds // Effort is embedded
	_ *int64                                                                                            = &new(engine.Result).ProductStates
	_ *int64                                                                                            = &new(engine.Result).ProductEdges
	_ **engine.Counterexample                                                                           = &new(engine.Result).Counterexample
	_ *engine.Setting                                                                                   = nil
	_ *string                                                                                           = &new(engine.Setting).Key
	_ *string                                                                                           = &new(engine.Setting).Value
	_ *string                                                                                           = &new(engine.Setting).Help
	_ *[]string                                                                                         = &new(engine.Setting).Choices
	_ *engine.StateSpace                                                                                = nil
	_ *bool                                                                                             = &new(engine.StateSpace).Complete
	_ *engine.Effort                                                                                    = &new(engine.StateSpace).Effort
	_ *float64                                                                                          = &new(engine.StateSpace).Seconds // Effort is embedded
	_ *int64                                                                                            = &new(engine.StateSpace).Edges
	_ *int64                                                                                            = &new(engine.StateSpace).DeadMarkings
	_ *int64                                                                                            = &new(engine.StateSpace).MaxTokensInPlace
	_ *int64                                                                                            = &new(engine.StateSpace).MaxTokensInMarking
	_ func(context.Context, *engine.Model, engine.Options) (engine.StateSpace, error)                   = engine.States
	_ *engine.Verdict                                                                                   = new(engine.True)
	_ *engine.Verdict                                                                                   = new(engine.Unknown)
	_                                                                                                   = (*string)(new(engine.Verdict))
	_ func() string                                                                                     = engine.Version
	_ func(io.Writer, *petri.Net, string) error                                                         = engine.WriteNet

	_ = is{engine.EncodingAuto == "auto": 1, false: 0}
	_ = is{engine.EncodingDefault == "default": 1, false: 0}
	_ = is{engine.EncodingInvariant == "invariant": 1, false: 0}
	_ = is{engine.EncodingNUPN == "nupn": 1, false: 0}
	_ = is{engine.EncodingSafe == "safe": 1, false: 0}
	_ = is{engine.False == "FALSE": 1, false: 0}
	_ = is{engine.LimitCancelled == "cancelled": 1, false: 0}
	_ = is{engine.LimitMemory == "memory": 1, false: 0}
	_ = is{engine.LimitSize == "size": 1, false: 0}
	_ = is{engine.LimitTime == "timeout": 1, false: 0}
	_ = is{engine.True == "TRUE": 1, false: 0}
	_ = is{engine.Unknown == "UNKNOWN": 1, false: 0}
)

// Package enpac/engine/petri.
var (
	_ map[petri.Arc]bool                    = nil
	_ *int                                  = &new(petri.Arc).Place
	_ *int64                                = &new(petri.Arc).Weight
	_ map[petri.Effect]bool                 = nil
	_ *int                                  = &new(petri.Effect).Place
	_ *int64                                = &new(petri.Effect).Delta
	_ *bool                                 = &new(petri.Effect).Reset
	_                                       = (*string)(new(petri.End))
	_ *petri.End                            = new(petri.EndCycle)
	_ *petri.End                            = new(petri.EndDeadlock)
	_ *petri.End                            = new(petri.EndOpen)
	_ *petri.Group                          = nil
	_ *string                               = &new(petri.Group).ID
	_ *string                               = &new(petri.Group).Name
	_ *[]int                                = &new(petri.Group).Members
	_ map[petri.Guard]bool                  = nil
	_ *int                                  = &new(petri.Guard).Place
	_ *int64                                = &new(petri.Guard).Min
	_ *int64                                = &new(petri.Guard).Max
	_                                       = (*[]int64)(new(petri.Marking))
	_ *petri.Net                            = nil
	_ *string                               = &new(petri.Net).Name
	_ *[]petri.Place                        = &new(petri.Net).Places
	_ *[]petri.Transition                   = &new(petri.Net).Transitions
	_ *[]petri.Unit                         = &new(petri.Net).Units
	_ *bool                                 = &new(petri.Net).UnitSafe
	_ *[]petri.Group                        = &new(petri.Net).PlaceGroups
	_ *[]petri.Group                        = &new(petri.Net).TransitionGroups
	_ func(*petri.Net) petri.Marking        = (*petri.Net).InitialMarking
	_ func(*petri.Net) bool                 = (*petri.Net).Monotone
	_ func(*petri.Net, int) petri.Rule      = (*petri.Net).Rule
	_ func(*petri.Net) []petri.Rule         = (*petri.Net).Rules
	_ map[petri.Place]bool                  = nil
	_ *string                               = &new(petri.Place).ID
	_ *string                               = &new(petri.Place).Name
	_ *int64                                = &new(petri.Place).Initial
	_ *int64                                = &new(petri.Place).Capacity
	_ **petri.Point                         = &new(petri.Place).Position
	_ map[petri.Point]bool                  = nil
	_ *float64                              = &new(petri.Point).X
	_ *float64                              = &new(petri.Point).Y
	_ *petri.Rule                           = nil
	_ *[]petri.Guard                        = &new(petri.Rule).Guards
	_ *[]petri.Effect                       = &new(petri.Rule).Effects
	_ func(*petri.Rule, petri.Marking) bool = (*petri.Rule).Enabled
	_ func(*petri.Rule, petri.Marking) bool = (*petri.Rule).Fire
	_ *petri.Run                            = nil
	_ *[]int                                = &new(petri.Run).Prefix
	_ *[]int                                = &new(petri.Run).Cycle
	_ *petri.End                            = &new(petri.Run).End
	_ *petri.Transition                     = nil
	_ *string                               = &new(petri.Transition).ID
	_ *string                               = &new(petri.Transition).Name
	_ *[]petri.Arc                          = &new(petri.Transition).In
	_ *[]petri.Arc                          = &new(petri.Transition).Out
	_ *[]petri.Arc                          = &new(petri.Transition).Read
	_ *[]petri.Arc                          = &new(petri.Transition).Inhibit
	_ *[]int                                = &new(petri.Transition).Reset
	_ **petri.Point                         = &new(petri.Transition).Position
	_ *petri.Unit                           = nil
	_ *string                               = &new(petri.Unit).ID
	_ *[]int                                = &new(petri.Unit).Places

	_ = is{petri.EndCycle == "cycle": 1, false: 0}
	_ = is{petri.EndDeadlock == "deadlock": 1, false: 0}
	_ = is{petri.EndOpen == "open": 1, false: 0}
	_ = is{petri.MaxTokens == 9223372036854775807: 1, false: 0}
)

// Package enpac/engine/experiment.
var (
	_ func(context.Context, string) (int, error)                                                    = experiment.Cancel
	_ *experiment.Conflict                                                                          = nil
	_ *string                                                                                       = &new(experiment.Conflict).Net
	_ *string                                                                                       = &new(experiment.Conflict).Formula
	_ *[]string                                                                                     = &new(experiment.Conflict).True
	_ *[]string                                                                                     = &new(experiment.Conflict).False
	_ func(experiment.Conflict) string                                                              = experiment.Conflict.String
	_ func([]experiment.Record) []experiment.Conflict                                               = experiment.Conflicts
	_ *experiment.Outcome                                                                           = new(experiment.Crashed)
	_ *experiment.Outcome                                                                           = new(experiment.Failed)
	_ *experiment.Outcome                                                                           = new(experiment.Hung)
	_ func() []engine.Setting                                                                       = experiment.Keys
	_ func() string                                                                                 = experiment.Machine
	_ func([]experiment.Record) []experiment.Record                                                 = experiment.Medians
	_ *experiment.Net                                                                               = nil
	_ *string                                                                                       = &new(experiment.Net).Name
	_ **engine.Model                                                                                = &new(experiment.Net).Model
	_ *[]engine.Property                                                                            = &new(experiment.Net).Formulas
	_ func(engine.Options) experiment.Spec                                                          = experiment.NewSpec
	_ *experiment.Outcome                                                                           = new(experiment.OutOfMemory)
	_                                                                                               = (*string)(new(experiment.Outcome))
	_ map[experiment.Progress]bool                                                                  = nil
	_ *string                                                                                       = &new(experiment.Progress).Phase
	_ *int                                                                                          = &new(experiment.Progress).Done
	_ *int                                                                                          = &new(experiment.Progress).Total
	_ *int                                                                                          = &new(experiment.Progress).Reused
	_ *time.Duration                                                                                = &new(experiment.Progress).Elapsed
	_ *time.Duration                                                                                = &new(experiment.Progress).Remaining
	_ *int                                                                                          = &new(experiment.Progress).Conflicts
	_ func(experiment.Progress) string                                                              = experiment.Progress.String
	_ func(string) (*experiment.Report, error)                                                      = experiment.Read
	_ map[experiment.Record]bool                                                                    = nil
	_ *string                                                                                       = &new(experiment.Record).Net
	_ *string                                                                                       = &new(experiment.Record).Formula
	_ *string                                                                                       = &new(experiment.Record).Preset
	_ *int                                                                                          = &new(experiment.Record).Repeat
	_ *engine.Verdict                                                                               = &new(experiment.Record).Verdict
	_ *experiment.Outcome                                                                           = &new(experiment.Record).Outcome
	_ *string                                                                                       = &new(experiment.Record).Reason
	_ *float64                                                                                      = &new(experiment.Record).Seconds
	_ *int                                                                                          = &new(experiment.Record).Timings
	_ *float64                                                                                      = &new(experiment.Record).LoadSeconds
	_ *int64                                                                                        = &new(experiment.Record).Markings
	_ *int64                                                                                        = &new(experiment.Record).ProductStates
	_ *int64                                                                                        = &new(experiment.Record).ProductEdges
	_ *int64                                                                                        = &new(experiment.Record).MemoryBytes
	_ *int64                                                                                        = &new(experiment.Record).PeakRSSBytes
	_ *engine.Encoding                                                                              = &new(experiment.Record).Encoding
	_ *string                                                                                       = &new(experiment.Record).Techniques
	_ *float64                                                                                      = &new(experiment.Record).TimeoutSeconds
	_ *int64                                                                                        = &new(experiment.Record).MemoryLimitBytes
	_ *string                                                                                       = &new(experiment.Record).Settings
	_ *string                                                                                       = &new(experiment.Record).NetHash
	_ *string                                                                                       = &new(experiment.Record).FormulaHash
	_ *string                                                                                       = &new(experiment.Record).Version
	_ *string                                                                                       = &new(experiment.Record).Node
	_ *string                                                                                       = &new(experiment.Record).Machine
	_ *time.Time                                                                                    = &new(experiment.Record).Finished
	_                                                                                               = (*experiment.Record).Key
	_ func(*experiment.Record) bool                                                                 = (*experiment.Record).Provisional
	_ func(*experiment.Record) bool                                                                 = (*experiment.Record).Solved
	_ func(*experiment.Record, *experiment.Record) bool                                             = (*experiment.Record).Supersedes
	_ func(*experiment.Record) error                                                                = (*experiment.Record).Validate
	_ *experiment.Report                                                                            = nil
	_ *[]experiment.Record                                                                          = &new(experiment.Report).Records
	_ *[]experiment.Conflict                                                                        = &new(experiment.Report).Conflicts
	_ *[]string                                                                                     = &new(experiment.Report).Warnings
	_ *int                                                                                          = &new(experiment.Report).Planned
	_ *int                                                                                          = &new(experiment.Report).Reused
	_ func(context.Context, experiment.Spec, func(experiment.Progress)) (*experiment.Report, error) = experiment.Run
	_ *experiment.Outcome                                                                           = new(experiment.Solved)
	_ *experiment.Spec                                                                              = nil
	_ *string                                                                                       = &new(experiment.Spec).Dir
	_ *func(string) (string, error)                                                                 = &new(experiment.Spec).Expand
	_ **experiment.Net                                                                              = &new(experiment.Spec).Current
	_ *[]experiment.Net                                                                             = &new(experiment.Spec).Loaded
	_ *map[string]*engine.Formula                                                                   = &new(experiment.Spec).Named
	_ func(*experiment.Spec, string, string) error                                                  = (*experiment.Spec).Set
	_ *experiment.Outcome                                                                           = new(experiment.Timeout)
	_ *experiment.Outcome                                                                           = new(experiment.TooLarge)
	_ *experiment.Outcome                                                                           = new(experiment.Unanswered)
	_ func(io.Writer, []experiment.Record) error                                                    = experiment.WriteCSV
	_ func(io.Writer, []experiment.Record) error                                                    = experiment.WriteJournal

	_ = is{experiment.Crashed == "crash": 1, false: 0}
	_ = is{experiment.Failed == "error": 1, false: 0}
	_ = is{experiment.Hung == "hang": 1, false: 0}
	_ = is{experiment.OutOfMemory == "memory": 1, false: 0}
	_ = is{experiment.Solved == "solved": 1, false: 0}
	_ = is{experiment.Timeout == "timeout": 1, false: 0}
	_ = is{experiment.TooLarge == "size": 1, false: 0}
	_ = is{experiment.Unanswered == "unanswered": 1, false: 0}
)

// Package enpac/plots.
var (
	_ func([]experiment.Record, plots.Options) (*plots.Figure, error)         = plots.Cactus
	_ *plots.Figure                                                           = nil
	_ func(*plots.Figure) (plots.Picture, error)                              = (*plots.Figure).Inline
	_ func(*plots.Figure) string                                              = (*plots.Figure).String
	_ func(*plots.Figure, io.Writer, string) error                            = (*plots.Figure).Write
	_ func() []string                                                         = plots.FigureFormats
	_ func() []engine.Setting                                                 = plots.Keys
	_ func([]experiment.Record, string, plots.Options) (*plots.Table, error)  = plots.NewTable
	_ *plots.Options                                                          = nil
	_ func(*plots.Options, string, string) error                              = (*plots.Options).Set
	_ func([]experiment.Record, plots.Options) (*plots.Figure, error)         = plots.Paper
	_ *plots.Picture                                                          = nil
	_ *string                                                                 = &new(plots.Picture).SVG
	_ *[]byte                                                                 = &new(plots.Picture).PNG
	_ *int                                                                    = &new(plots.Picture).Width
	_ func([]experiment.Record, string, plots.Options) (*plots.Figure, error) = plots.Scatter
	_ *plots.Table                                                            = nil
	_ func(*plots.Table) string                                               = (*plots.Table).HTML
	_ func(*plots.Table) string                                               = (*plots.Table).String
	_ func(*plots.Table, io.Writer, string) error                             = (*plots.Table).Write
	_ func() []string                                                         = plots.TableFormats
)

// Package enpac/kernel.
var (
	_ func([]string, io.Writer, io.Writer) int = kernel.Main
)

// Package enpac/notebooks.
var (
	_ *embed.FS = &notebooks.Files
)
