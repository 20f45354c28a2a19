// The programs of Everyday.keli, in ReScript. Arrays are changed in place, as is usual there.

let scatter = n => {
  let low = mod(n, 10007)
  mod(low * low + n * 31, 10007)
}

let mix = (sum, n) => mod(sum * 31 + n, 1000003)
let checksum = numbers => numbers->Array.reduce(0, mix)
let sum = numbers => numbers->Array.reduce(0, (total, n) => total + n)
let tabulate = (length, make) => Array.fromInitializer(~length, make)

let sieve = limit => {
  let flags = tabulate(limit + 1, n => n >= 2)
  let rec strike = (index, step) =>
    if index <= limit {
      flags[index] = false
      strike(index + step, step)
    }
  for n in 2 to limit->Int.toFloat->Math.sqrt->Float.toInt {
    if flags[n]->Option.getOr(false) {
      strike(n * n, n)
    }
  }
  flags->Array.reduce(0, (count, isPrime) => isPrime ? count + 1 : count)
}

let collect = count => {
  let totals = []
  tabulate(count, scatter)->Array.forEach(reading =>
    if mod(reading, 2) == 0 {
      totals->Array.push(mod(totals->Array.last->Option.getOr(0) + reading, 65537))
    }
  )
  checksum(totals)
}

type point = {x: int, y: int}

let point = n => {x: mod(scatter(n), 16), y: mod(n, 12)}

let equality = count => {
  let visits = tabulate(count, point)
  tabulate(20, point)
  ->Array.map(place => visits->Array.reduce(0, (count, visit) => visit == place ? count + 1 : count))
  ->checksum
}

let syllables = ["ka", "lo", "mi", "ren", "tu", "sha", "e", "vin", "do", "pra"]
let syllable = n => syllables[mod(n, 10)]->Option.getOr("")

let word = n => {
  let code = scatter(n)
  syllable(code) ++ syllable(code / 10) ++ syllable(code / 100)
}

let countBy = count =>
  tabulate(count, word)
  ->Array.reduce(Belt.Map.String.empty, (counts, word) =>
    counts->Belt.Map.String.set(word, counts->Belt.Map.String.getWithDefault(word, 0) + 1)
  )
  ->Belt.Map.String.toArray
  ->Array.map(((word, count)) => String.length(word) * count)
  ->checksum

let map = count => {
  let stock = tabulate(count, n => n)->Array.reduce(Belt.Map.Int.empty, (stock, n) => {
    let article = scatter(n)
    stock->Belt.Map.Int.set(article, stock->Belt.Map.Int.getWithDefault(article, 0) + mod(n, 7))
  })
  tabulate(count, n => stock->Belt.Map.Int.getWithDefault(mod(n, 10007), 1))->checksum
}

type parcel = Letter | Crate(int)

let parcelWeight = parcel =>
  switch parcel {
  | Letter => 1
  | Crate(kilos) => kilos * 2
  }

let excess = (items, weight, limit) =>
  items->Array.reduce(0, (total, item) => total + Math.Int.max(weight(item) - limit, 0))

let generic = count => {
  let numbers = tabulate(count, n => n)
  let words = numbers->Array.map(syllable)
  let points = numbers->Array.map(point)
  let parcels = numbers->Array.map(n => mod(n, 2) == 0 ? Letter : Crate(mod(n, 9)))
  tabulate(20, limit =>
    excess(numbers, n => mod(n, 100), limit) +
    excess(words, String.length, limit) +
    excess(points, ({x, y}) => x + y, limit) +
    excess(parcels, parcelWeight, limit)
  )->checksum
}

let inStock = quantity => quantity < 9000 ? Ok(quantity) : Error("not in stock")
let packs = quantity => mod(quantity, 3) == 0 ? Ok(quantity / 3) : Error("not a whole pack")
let price = quantity => inStock(quantity)->Result.flatMap(packs)->Result.map(n => n * 5 + 2)->Result.getOr(1)

let results = count => tabulate(count, n => n)->Array.reduce(0, (sum, n) => mix(sum, price(scatter(n))))

let pipeline = count => {
  let prices = tabulate(count, scatter)
  tabulate(20, n => n + 1)
  ->Array.map(rate =>
    prices
    ->Array.map(price => price * rate / 10)
    ->Array.filter(price => price > 500)
    ->Array.reduce(0, (total, price) => mod(total + price, 65537))
  )
  ->checksum
}

let cell = (grid, row, column) => grid[row]->Option.flatMap(cells => cells[column])->Option.getOr(0)

let grid = drops => {
  let grid = tabulate(100, _ => Array.make(~length=100, 0))
  for n in 0 to drops - 1 {
    let (row, column) = (mod(scatter(n), 100), mod(n, 97))
    switch grid[row] {
    | Some(cells) => cells[column] = mod(cell(grid, row, column) + cell(grid, row - 1, column) / 2 + 1, 1000)
    | None => ()
    }
  }
  grid->Array.map(sum)->checksum
}

type item = {size: int, worth: int}

let knapsack = count => {
  let best = Array.make(~length=1001, 0)
  tabulate(count, n => {size: mod(scatter(n), 50) + 1, worth: scatter(n + 1)})->Array.forEach(item =>
    for room in 1000 downto item.size {
      best[room] = Math.Int.max(best[room]->Option.getOr(0), best[room - item.size]->Option.getOr(0) + item.worth)
    }
  )
  checksum(best)
}

let graph = nodes => {
  let edges = tabulate(nodes, n => [mod(n + 1, nodes), mod(n * 2, nodes), mod(n + scatter(n), nodes)])
  let distances = Array.make(~length=nodes, -1)
  distances[0] = 0
  let queue = [0]
  let rec explore = head =>
    switch queue[head] {
    | None => ()
    | Some(node) =>
      let steps = distances[node]->Option.getOr(0) + 1
      edges[node]
      ->Option.getOr([])
      ->Array.forEach(next =>
        if distances[next]->Option.getOr(0) < 0 {
          distances[next] = steps
          queue->Array.push(next)
        }
      )
      explore(head + 1)
    }
  explore(0)
  checksum(distances)
}

let capitalised = word => word->String.slice(~start=0, ~end=1)->String.toUpperCase ++ word->String.slice(~start=1)

let text = count => {
  let full = []
  let last =
    tabulate(count, word)
    ->Array.join(" ")
    ->String.splitByRegExp(/\s+/)
    ->Array.keepSome
    ->Array.map(capitalised)
    ->Array.reduce("", (line, word) =>
      if line == "" {
        word
      } else if String.length(line) + String.length(word) < 60 {
        line ++ " " ++ word
      } else {
        full->Array.push(line)
        word
      }
    )
  full->Array.push(last)
  full
  ->Array.join("\n")
  ->String.split("\n")
  ->Array.filter(line => line->String.includes("Ka"))
  ->Array.map(String.length)
  ->checksum
}

let order = n => JSON.Object(
  dict{
    "customer": JSON.String(word(n)),
    "paid": JSON.Boolean(mod(n, 3) > 0),
    "amounts": JSON.Array([n, n + 1]->Array.map(k => JSON.Number(scatter(k)->Int.toFloat))),
  },
)

let field = (json, key) => json->JSON.Decode.object->Option.flatMap(fields => fields->Dict.get(key))

let amount = order =>
  field(order, "amounts")
  ->Option.flatMap(JSON.Decode.array)
  ->Option.getOr([])
  ->Array.filterMap(JSON.Decode.float)
  ->Array.map(Float.toInt)
  ->sum

let json = count =>
  JSON.Array(tabulate(count, order))
  ->JSON.stringify
  ->JSON.parseOrThrow
  ->JSON.Decode.array
  ->Option.getOr([])
  ->Array.filter(order => field(order, "paid")->Option.flatMap(JSON.Decode.bool)->Option.getOr(false))
  ->Array.map(amount)
  ->checksum
