// A small template language, in ANTLR's notation. `examples/template.rs` runs it.
parser grammar TemplateParser;

options { tokenVocab = TemplateLexer; }

template : parts+=part* EOF ;

/** Text, or a tag with all that it encloses. */
part
    : text=TEXT                                                                              # Text
    | '{{' value=expr '}}'                                                                   # Value
    | '{%' 'if' test=expr '%}' yes+=part* ( '{%' 'else' '%}' no+=part* )? '{%' 'end' '%}'    # If
    | '{%' 'for' name=NAME 'in' list=expr '%}' body+=part* '{%' 'end' '%}'                   # For
    ;

/** Earlier alternatives bind tighter. */
expr
    : value=expr '|' filter=NAME                       # Filter
    | left=expr op='~' right=expr                      # Binary
    | left=expr op='==' right=expr                     # Binary
    | 'not' operand=expr                               # Not
    | left=expr op='and' right=expr                    # Binary
    | left=expr op='or' right=expr                     # Binary
    | '[' ( items+=expr ( ',' items+=expr )* )? ']'    # List
    | '(' inner=expr ')'                               # Paren
    | name=NAME                                        # Variable
    | text=STRING                                      # String
    ;
