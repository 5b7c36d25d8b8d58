// The examples that the page offers.

/** @type {{ title: string, source: string, question: string, prelude?: string }[]} */
export const examples = [
  {
    title: "Hello world (TRIPLE)",
    source: `// One statement, in the model "greetings". Press Add, and then Query.
world[hears->"Hello"]@greetings.
`,
    question: "FORALL Who, What <- Who[hears->What]@greetings.",
  },
  {
    title: "Cars, under a parameterised model (TRIPLE)",
    source: `car := 'http://example.org/cars#'.

@garage {
  car:Car[rdfs:subClassOf->car:Vehicle].
  car:Lorry[rdfs:subClassOf->car:Vehicle].
  car:Estate[rdfs:subClassOf->car:Car].
  car:Tipper[rdfs:subClassOf->car:Lorry].
}

// For any model: what it says, and what follows for its classes.
FORALL M @classes(M) {
  FORALL S, P, O S[P->O] <- S[P->O]@M.
  FORALL A, B, C A[rdfs:subClassOf->C] <-
    A[rdfs:subClassOf->B] AND B[rdfs:subClassOf->C].
}
`,
    question: "FORALL Kind <-\n  Kind[rdfs:subClassOf->car:Vehicle]@classes(garage).",
  },
  {
    title: "Arithmetic and negation (Notation3, SPARQL)",
    source: `@prefix : <http://example.org/shop#> .
@prefix log: <http://www.w3.org/2000/10/swap/log#> .
@prefix math: <http://www.w3.org/2000/10/swap/math#> .

:order1 :price 12 ; :quantity 3 .
:order2 :price 40 ; :quantity 5 ; a :Paid .
:order3 :price 25 ; :quantity 4 .

{ ?order :price ?price ; :quantity ?quantity .
  (?price ?quantity) math:product ?total .
  ?SCOPE log:notIncludes { ?order a :Paid } }
=> { ?order :owes ?total } .
`,
    question: "PREFIX : <http://example.org/shop#>\nSELECT * { ?order :owes ?total } ORDER BY DESC(?total)",
  },
  {
    title: "Sentences (Metalog)",
    source: `"basil" "needs" "sun".
"fern" "needs" "shade".
"the south bed" "gets" "sun".

if a PLANT "needs" some LIGHT and a PLACE "gets" that LIGHT
then the PLANT "suits" the PLACE.
`,
    question: 'which PLANT "suits" which PLACE?',
  },
  {
    title: "An ontology (Turtle, with a prelude)",
    source: `@prefix : <http://example.org/rivers#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .

:flowsInto a owl:TransitiveProperty ; owl:inverseOf :fedBy .
:Ilz :flowsInto :Danube .
:Salzach :flowsInto :Inn .
:Inn :flowsInto :Danube .
`,
    question: "PREFIX : <http://example.org/rivers#>\nSELECT ?river { :Danube :fedBy ?river }",
    prelude: "owl2-rl",
  },
];
