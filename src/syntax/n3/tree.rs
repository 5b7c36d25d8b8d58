//! The syntax tree of one statement.

use super::lexer::Token;

pub(super) enum Statement {
    Prefix {
        name: Token,
        namespace: Token,
    },
    Base(Token),
    /// `VERSION`, which changes nothing.
    Version,
    ForAll(Vec<Token>),
    ForSome(Vec<Token>),
    Triples(Node, Vec<Property>),
}

/// A predicate with its objects.
pub(super) struct Property {
    pub(super) predicate: Node,
    /// Whether subject and object change places: `is … of` and `<-`.
    pub(super) inverse: bool,
    pub(super) objects: Vec<Node>,
}

/// A term and its bytes in the text.
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) start: usize,
    pub(super) end: usize,
}

pub(super) enum Shape {
    /// A name, variable, number, boolean, or a keyword that stands for a predicate.
    Token(Token),
    /// A string, perhaps with a language tag or a datatype.
    Literal(Token, Option<Token>),
    /// `[ … ]`, perhaps with `id`.
    Properties(Option<Token>, Vec<Property>),
    List(Vec<Node>),
    Set(Vec<Node>),
    Formula(Vec<Statement>),
    /// The steps are a sequence, so a long path adds no depth.
    Path(Box<Node>, Vec<Step>),
    /// `<<( s p o )>>`.
    TripleTerm(Box<[Node; 3]>),
    /// `<< s p o ~ reifier >>`, which stands for its reifier.
    Reified(Box<[Node; 3]>, Option<Box<Node>>),
    /// An object, with what is said about its triple.
    Annotated(Box<Node>, Vec<Annotation>),
}

pub(super) enum Annotation {
    /// `~`, with or without a name.
    Reifier(Option<Node>),
    /// `{| … |}`, about the reifier just before it or else a new one.
    Block(Vec<Property>),
}

/// `!predicate`, or `^predicate` if it is inverse.
pub(super) struct Step {
    pub(super) predicate: Node,
    pub(super) inverse: bool,
}

impl Node {
    pub(super) fn new(shape: Shape, first: Token, last: Token) -> Self {
        Self { shape, start: first.start, end: last.end }
    }
}

impl From<Token> for Node {
    fn from(token: Token) -> Self {
        Self::new(Shape::Token(token), token, token)
    }
}
