// Runs the programs in examples/ as a user would, and their own tests.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { APPLICATIONS } = require('./helpers/applications.js');
const { project } = require('./helpers/index.js');

const EXAMPLES = path.join(__dirname, '..', 'examples');

const OUTPUTS = {
  report: `Region     Sales     Total  Best product
South          2     61.50  Kettle
North          3     47.25  Teapot
West           1      8.00  Mug
All            6    116.75  Kettle`,
  'receipt.keli': `1 x Coffee..................6.80
7 x Bagel...................6.00
2 x Butter..................6.10
Total......................18.90
You saved...................4.09`,
  interpreter: `"2"
"true"
"3628800"
"21"
"a function of b"
"line 1: \`?\` has no meaning
    2 ? 3
      ^"
"line 1: expected \`=\`, but found \`1\`
    let x 1 in x
          ^"
"line 1: expected \`)\`, but found the end
    (1 + 2
          ^"
"line 3: \`heigth\` is not defined; did you mean \`height\`?
    width * heigth
            ^^^^^^"
"line 1: expected true or false, but this is 2
    if 1 + 1 then 2 else 3
       ^^^^^"
"line 1: expected a function, but this is 5
    let n = 5 in n(2)
                 ^"
"line 1: this divisor is zero
    100 / (5 - 5)
          ^^^^^^^"`,
  containers: `[1,2,3,5,8,9]
$.height(10) last(Box.With(1000000))
"Harbour > Market > Museum > Station > Airport, 27 min"
"no way from Harbour to Island"
"Harbour > Park > Station > Airport, 31 min"
"Airport 22, Harbour 6, Market 2, Museum 5, Park 0, Station 7"
Box.With(6)`,
  sudoku: `The puzzle: one solution
1 4 3 | 8 6 7 | 9 5 2
5 8 6 | 2 3 9 | 4 7 1
7 2 9 | 5 4 1 | 8 6 3
------+-------+------
4 1 7 | 6 8 3 | 5 2 9
9 5 8 | 1 7 2 | 6 3 4
6 3 2 | 9 5 4 | 1 8 7
------+-------+------
3 6 4 | 7 1 5 | 2 9 8
2 7 5 | 4 9 8 | 3 1 6
8 9 1 | 3 2 6 | 7 4 5
With a 9 in the corner: no solution
An empty grid: several solutions`,
};

function copyOfExamples(t, files) {
  const folder = project(t, files);
  fs.cpSync(EXAMPLES, folder.root, { recursive: true, filter: (file) => !APPLICATIONS.includes(path.relative(EXAMPLES, file)) });
  return folder;
}

// The applications have test files of their own.
for (const name of fs.readdirSync(EXAMPLES).filter((example) => !APPLICATIONS.includes(example))) {
  test(`examples/${name}`, (t) => {
    const inside = ['main.keli', 'main.kep'].map((main) => `${name}/${main}`);
    const entry = inside.find((main) => fs.existsSync(path.join(EXAMPLES, main))) ?? name;
    assert.equal(copyOfExamples(t).run(entry).join('\n'), OUTPUTS[name]);
  });
}

for (const name of ['containers', 'interpreter', 'report']) {
  test(`keli test examples/${name}`, (t) => {
    const { status, stdout, stderr } = copyOfExamples(t).keli(['test', name]);
    assert.equal(status, 0, stdout + stderr);
  });
}

test('the report reads the file that it is given, and says what is wrong with a bad one', (t) => {
  const folder = copyOfExamples(t, {
    'one.json': '[{"region": "East", "product": "Cup", "amount": 2}]',
    'cut.json': '[{',
    'object.json': '{}',
    'partial.json': '[{"region": "East", "product": "Cup", "amount": "2"}]',
  });
  const report = (file) => folder.node(['--require', 'keli/register', 'report/main.keli', file]);
  assert.match(report('one.json').stdout, /^East +1 +2\.00 {2}Cup$/m);
  const problems = {
    'absent.json': 'cannot be read: ENOENT',
    'cut.json': 'is not JSON: ',
    'object.json': 'expected an array, but found an object',
    'partial.json': '[0].amount: expected a Float, but found "2"',
  };
  for (const [file, problem] of Object.entries(problems)) {
    const { status, stdout, stderr } = report(file);
    assert.deepEqual([status, stdout], [1, '']);
    assert.ok(stderr.startsWith(`${file}: ${problem}`), stderr);
  }
});
