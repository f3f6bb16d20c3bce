"""clingo's syntax tree, which aspjit refuses."""

from ._refusal import refused

_NAMES = """
AST ASTSequence ASTType ASTValue Aggregate AggregateFunction BinaryOperation BinaryOperator BodyAggregate BodyAggregateElement
BooleanConstant Comment CommentType Comparison ComparisonOperator ConditionalLiteral Defined Definition Disjunction Edge External
Function Guard HeadAggregate HeadAggregateElement Heuristic Id Interval Literal Location Minimize Pool Position Program
ProgramBuilder ProjectAtom ProjectSignature Rule Script ShowSignature ShowTerm Sign StrSequence SymbolicAtom SymbolicTerm
TheoryAtom TheoryAtomDefinition TheoryAtomElement TheoryAtomType TheoryDefinition TheoryFunction TheoryGuard
TheoryGuardDefinition TheoryOperatorDefinition TheoryOperatorType TheorySequence TheorySequenceType TheoryTermDefinition
TheoryUnparsedTerm TheoryUnparsedTermElement Transformer UnaryOperation UnaryOperator Variable parse_files parse_string
"""

__all__ = _NAMES.split()


def __getattr__(name: str) -> type:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = stand_in = refused(__name__, name)
    return stand_in
