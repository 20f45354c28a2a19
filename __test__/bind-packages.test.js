// Binds real packages, and calls them through what was written. The DOM has its turn in vite-app.test.js.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { installAll } = require('./helpers/applications.js');
const { project } = require('./helpers/index.js');

/** By the specifiers to bind. A comment at the end of a line is what that prints. */
const PROGRAMS = {
  'node:fs': `
    = "a/b".mkdirSync($.recursive(true).toMkdirSyncOptionsWithRecursive).isEmpty // Boolean.False
    = "a/note.txt".writeFileSync("héllo")
    = "a/note.txt".readFileSync(BufferEncoding.utf8) // "héllo"
    = "a/note.txt".readFileSync.toString(BufferEncoding.hex) // "68c3a96c6c6f"
    = "a".readdirSync.sort // ["b","note.txt"]
    = "a/note.txt".statSync.size.round // 6
    = "a/b".statSync.isDirectory // Boolean.True
    = "a".rmSync(defaultRmOptions.recursive(Box.With(true)))
    = "a".existsSync // Boolean.False
    = "a".attempt(.statSync).isOk // Boolean.False
    = "a".readFile(error | data | [error.isEmpty, data.isEmpty].toString.print.ignore) // [Boolean.False,Boolean.True]`,

  'node:http': `
    server = (request | response | response.writeHead(201.0).end(request.url.toForeign).ignore).createServer
    (response IncomingMessage).show = response.setEncoding(BufferEncoding.utf8).toArray.then(chunks |
        "\\(response.statusCode.orElse(0.0).round) \\(chunks.select(.as(String)).joinWith(""))".print.let(_ | server.close))
    = server.listening // Boolean.False
    = server.listen(0.0) hostname("127.0.0.1") listeningListener(_ | server.address.decode($.port(Int))
        .then(address | "http://127.0.0.1:\\(address.port)/tea".get(.show.ignore)).ignore).ignore // 201 /tea`,

  'node:path': `
    = unit.posix.join(["a", "..", "b", "c.txt"]) // "b/c.txt"
    = "notes.txt".extname // ".txt"
    = "notes.txt".basename(".txt") // "notes"
    = "a/notes.txt".parse.name // "notes"
    = defaultFormatInputPathObject.name(Box.With("a")).ext(Box.With(".b")).format // "a.b"
    = unit.win32.isAbsolute("C:/a") // Boolean.True`,

  'date-fns': `
    day = "2024-02-27".parseISO
    = day.addDays(3.0).format("EEEE d MMMM") // "Friday 1 March"
    = day.isLeapYear // Boolean.True
    = day.getFullYear.round // 2024
    = day.addDays(3.0).formatDistance(day) options(defaultFormatDistanceOptions.addSuffix(Box.With(true))) // "in 3 days"
    = [day.addDays(1.0), day].min.getDate.round // 27
    = day.add(defaultDuration.months(Box.With(1.0))).format("MM-dd") // "03-27"`,

  'better-sqlite3': `
    shop = ":memory:".newDatabase.exec("CREATE TABLE items (name TEXT UNIQUE, price INTEGER)")
    insert = shop.prepare("INSERT INTO items VALUES (:name, :price)")
    (name String).addAt(price Int) = insert.run([$.name(name) price(price).toForeign])
    = "tea".addAt(3).changes.round // 1
    = "tea".attempt(.addAt(4)).failure.then(.message) // Box.With("UNIQUE constraint failed: items.name")
    = shop.prepare("SELECT * FROM items").get.decode($.name(String) price(Int)) // Result.Ok($.name("tea") price(3))
    = shop.function("twice") cb(n | n.as(Int).*(2).toForeign).prepare("SELECT twice(price) FROM items").pluck.get.decode(Int) // Result.Ok(6)
    = shop.close.open // Boolean.False`,

  'preact preact-render-to-string': `
    (item $.name(String)).row = "li".h($.class("item")) children([item.name])
    list = "ul".h($.id("list")) children(["a", "<b>"].select(name | $.name(name).row))
    = list.renderToString // "<ul id="list"><li class="item">a</li><li class="item">&lt;b></li></ul>"
    = list.toForeign.isValidElement // Boolean.True`,

  commander: `
    command = "greet".newCommand
        .argument("<name>")
        .option("--loud")
        .option("--times <n>") description("How often") parseArg(text | _ | text.toInt.orElse(0)) defaultValue(1)
        .parse(["Ada", "--times", "3"]) parseOptions($.from(ParseFrom.user))
    = command.args // ["Ada"]
    = command.opts.decode($.times(Int) loud(Box.of(Boolean))) // Result.Ok($.times(3) loud(Box.Empty))
    = command.helpInformation.lines.first // Box.With("Usage: greet [options] <name>")`,

  semver: `
    = "1.2.3".satisfies("^1.0.0") // Boolean.True
    = "1.2.3".inc(ReleaseType.minor) // Box.With("1.3.0")
    = "one".valid // Box.Empty
    = "1.2.3".diff("2.0.0") // Box.With(ReleaseType.major)
    = "4.5.6".newSemVer.patch.round // 6
    = ">=2".newRange.test("1.0.0") // Boolean.False`,

  marked: `
    = "*a*".parseInline.decode(String) // Result.Ok("<em>a</em>")
    = "~~a~~".parse(defaultMarkedOptions.gfm(Box.With(false))).decode(String).then(.trim) // Result.Ok("<p>~~a~~</p>")
    = "# Tea".lexer.parserParse.trim // "<h1>Tea</h1>"
    = "a".parse($.async(true).toMarkedOptionsWithAsync).then(.trim.print.ignore) // <p>a</p>`,

  uuid: `
    = unit.v4.version.round // 4
    = "www.example.com".v5("6ba7b810-9dad-11d1-80b4-00c04fd430c8") // "2ed6657d-e927-568b-95e1-2665a8aea6a2"
    = unit.NIL.parse.length.round // 16
    = unit.MAX.parse.stringify // "ffffffff-ffff-ffff-ffff-ffffffffffff"
    = "no".validate // Boolean.False`,

  'decimal.js': `
    = "0.1".newDecimal.plus(0.2).toString // "0.3"
    = 2.0.newDecimal.sqrt.toFixed(15.0) // "1.414213562373095"
    = ["1.5", "2.25"].decimalSum.times("2".newDecimal).equals("7.5") // Boolean.True
    = "1".newDecimal.toForeign.asDecimal.then(.isInteger) // Box.With(Boolean.True)`,
};

const TYPES = { 'better-sqlite3': ['@types/better-sqlite3'], semver: ['@types/semver'] };

for (const [title, program] of Object.entries(PROGRAMS)) {
  test(title, (t) => {
    const specifiers = title.split(' ');
    const folder = project(t);
    installAll(folder, ['typescript', '@types/node', ...specifiers.filter((name) => !name.startsWith('node:')), ...(TYPES[title] ?? [])]);
    const succeeded = (...args) => {
      const result = folder.keli(args);
      assert.equal(result.status, 0, result.stdout + result.stderr);
      assert.doesNotMatch(result.stdout + result.stderr, /^warning/m);
      return result.lines;
    };
    const files = succeeded('bind', ...specifiers, '-o', 'bindings').filter((line) => line.endsWith('.keli'));
    succeeded('check', 'bindings');
    succeeded('fmt', '--check', 'bindings');
    const imports = files.map((file) => `= module.import("./${file.replaceAll('\\', '/')}")`);
    folder.write('main.keli', imports.join('\n') + program.replaceAll('\n    ', '\n'));
    assert.deepEqual(succeeded('run', 'main.keli'), program.match(/(?<= \/\/ ).*/g));
  });
}
