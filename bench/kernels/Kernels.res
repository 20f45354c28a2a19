// The programs of Kernels.keli, in ReScript.

let rec calls = n => n < 2 ? n : calls(n - 1) + calls(n - 2)

type rec tree = Leaf | Node({left: tree, right: tree})

let rec grow = depth => depth == 0 ? Leaf : Node({left: grow(depth - 1), right: grow(depth - 1)})

let rec nodes = tree =>
  switch tree {
  | Leaf => 0
  | Node({left, right}) => 1 + nodes(left) + nodes(right)
  }

let rec growAll = (rounds, total) =>
  rounds == 0 ? total : growAll(rounds - 1, total + nodes(grow(12)))

let trees = rounds => growAll(rounds, 0)

type rec search = Tip | Fork({low: search, key: int, high: search})

let rec insert = (tree, key: int) =>
  switch tree {
  | Tip => Fork({low: Tip, key, high: Tip})
  | Fork(fork) if key < fork.key => Fork({...fork, low: insert(fork.low, key)})
  | Fork(fork) if key > fork.key => Fork({...fork, high: insert(fork.high, key)})
  | Fork(_) => tree
  }

let rec keys = tree =>
  switch tree {
  | Tip => 0
  | Fork({low, high}) => keys(low) + 1 + keys(high)
  }

let rec fill = (tree, count, seed) =>
  count == 0 ? tree : fill(insert(tree, mod(seed, 4093)), count - 1, mod(seed * 75 + 74, 65537))

let inserts = count => keys(fill(Tip, count, 1))

type rec term =
  | Number(int)
  | Variable
  | Negated(term)
  | Sum({left: term, right: term})
  | Product({left: term, right: term})
  | Choice({test: term, yes: term, no: term})

let rec evaluate = (term, x) =>
  switch term {
  | Number(n) => n
  | Variable => x
  | Negated(inner) => 1009 - evaluate(inner, x)
  | Sum({left, right}) => mod(evaluate(left, x) + evaluate(right, x), 1009)
  | Product({left, right}) => mod(evaluate(left, x) * evaluate(right, x), 1009)
  | Choice({test, yes, no}) => evaluate(test, x) > 500 ? evaluate(yes, x) : evaluate(no, x)
  }

let rec term = depth =>
  if depth < 1 {
    depth == 0 ? Variable : Number(7)
  } else {
    Sum({
      left: Product({left: term(depth - 1), right: Negated(term(depth - 2))}),
      right: Choice({test: term(depth - 2), yes: term(depth - 3), no: Variable}),
    })
  }

let rec evaluateAll = (term, count, total) =>
  count == 0 ? total : evaluateAll(term, count - 1, total + evaluate(term, mod(count, 1009)))

let matching = count => evaluateAll(term(8), count, 0)

type point = {x: int, y: int}
type player = {name: string, position: point, score: int, lives: int}

let move = (player, turn) =>
  if mod(turn, 3) == 0 {
    {...player, score: player.score + player.position.x, lives: mod(turn, 5)}
  } else {
    {...player, position: {x: mod(player.position.x + turn, 101), y: player.position.y + 1}}
  }

let rec play = (player, turns) => turns == 0 ? player : play(move(player, turns), turns - 1)

let records = turns => {
  let end = play({name: "one", position: {x: 0, y: 0}, score: 0, lives: 3}, turns)
  end.score + end.position.y + end.lives
}

let rec siftList = (numbers, rounds, total) =>
  rounds == 0
    ? total
    : siftList(
        numbers,
        rounds - 1,
        numbers
        ->List.map(n => n + rounds)
        ->List.filter(n => mod(n, 3) == 0)
        ->List.reverse
        ->List.reduce(total, (sum, n) => mod(sum + n, 65537)),
      )

let lists = rounds => siftList(List.fromInitializer(~length=1000, n => n + 1), rounds, 0)

let rec siftArray = (numbers, rounds, total) =>
  rounds == 0
    ? total
    : siftArray(
        numbers,
        rounds - 1,
        numbers
        ->Array.map(n => n + rounds)
        ->Array.filter(n => mod(n, 3) == 0)
        ->Array.toReversed
        ->Array.reduce(total, (sum, n) => mod(sum + n, 65537)),
      )

let arrays = rounds => siftArray(Array.fromInitializer(~length=1000, n => n + 1), rounds, 0)
