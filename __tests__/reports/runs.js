// Small projects for each runner. In each, a test passes beside whatever goes wrong.
import { JEST, PYTHON, pythonModule, tool, VITEST } from '../support/test-runners.js'

const OK = "test('ok', () => {})\n"
const BOOM = "() => { throw new Error('boom') }"
const js = (code, other) => ({ 'a.test.js': code, ...(other !== undefined && { 'b.test.js': other }) })
const nodeJs = (...files) =>
  js(...files.map((code) => `const { test, describe, after } = require('node:test')\n${code}`))
const PASS = 'def test_ok(): pass\n'
const py = (code, more) => ({ 'test_a.py': `import os, signal, pytest\n${code}\n`, ...more })
const ct = (text) => ({ 'CTestTestfile.cmake': text.replaceAll('; ', '\n') })
const TRUE = 'add_test(ok /bin/true); '

export const RUNNERS = {
  'node --test': {
    needs: [],
    command: [process.execPath, '--test', '--test-reporter=junit', '--test-reporter-destination=report.xml'],
    runs: {
      passing: nodeJs(`${OK}test.skip('later'); describe('group', () => { ${OK} })`),
      'passing with a to-do that fails': nodeJs(
        `${OK}describe('group', () => { test('later', { todo: true }, ${BOOM}) })`,
      ),
      'passing with a note': nodeJs("test('reads index.js', (t) => t.diagnostic('fail 3'))"),
      'passing as a plain script': js("require('node:assert').ok(true)"),
      failing: nodeJs(`${OK}test('bad', ${BOOM})`),
      'a parent that fails after its subtest': nodeJs(
        "test('outer', async (t) => { await t.test('inner', () => {}); throw new Error('boom') })",
      ),
      'a parent that times out': nodeJs(
        "test('outer', { timeout: 300 }, async (t) => { await t.test('inner', () => {}); await new Promise((done) => setTimeout(done, 600)) })",
      ),
      "a suite's hook that fails": nodeJs(`describe('group', () => { after(${BOOM}); ${OK} })`),
      "a file's hook that fails": nodeJs(`${OK}after(${BOOM})`),
      'a file that does not load': nodeJs(OK, "require('./none')"),
      'a late rejection': nodeJs(`test('ok', () => { setTimeout(${BOOM}, 20) })`),
      crashing: nodeJs(OK, "test('dies', () => process.kill(process.pid, 'SIGKILL'))"),
      interrupted: nodeJs(
        `${OK}test('stops', () => { process.kill(process.ppid, 'SIGINT'); return new Promise((done) => setTimeout(done, 3000)) })`,
      ),
      'empty: no file': {},
      'empty: a file without tests': nodeJs(''),
      'empty: a suite without tests': nodeJs("describe('group', () => {})"),
      'empty: all skipped': nodeJs(
        "test.skip('later'); test.todo('some day'); describe.skip('group', () => {})",
      ),
    },
  },
  vitest: {
    needs: [],
    command: [
      process.execPath,
      VITEST,
      'run',
      '--globals',
      '--maxWorkers=1',
      '--reporter=junit',
      '--outputFile=report.xml',
    ],
    runs: {
      passing: js(`${OK}test.skip('later'); test.fails('known', ${BOOM})`),
      failing: js(`${OK}test('bad', ${BOOM})`),
      'a hook that fails': js(`${OK}afterAll(${BOOM})`),
      'a file that does not load': js(OK, "import './none'"),
      'an unhandled rejection': js(
        "test('ok', async () => { Promise.reject(new Error('boom')); await new Promise((done) => setTimeout(done, 20)) })",
      ),
      crashing: js(OK, "test('dies', () => process.kill(process.pid, 'SIGKILL'))"),
      interrupted: js(
        `${OK}test('stops', () => { process.kill(process.ppid, 'SIGINT'); return new Promise((done) => setTimeout(done, 3000)) })`,
      ),
      'empty: no file': {},
      'empty: all skipped': js("test.skip('later'); test.todo('some day')"),
    },
  },
  jest: {
    needs: [JEST],
    command: [process.execPath, JEST, '--config={}', '--runInBand', `--reporters=${tool('jest-junit')}`],
    env: { JEST_JUNIT_OUTPUT_NAME: 'report.xml' },
    runs: {
      passing: js(`${OK}test.skip('later', () => {}); test.todo('some day')`),
      failing: js(`${OK}test('bad', ${BOOM})`),
      'a hook that fails': js(`${OK}afterAll(${BOOM})`),
      'a file that does not load': js(OK, "require('./none')"),
      crashing: js(OK, "test('dies', () => process.exit(3))"),
      interrupted: js(
        `${OK}test('stops', () => { process.kill(process.pid, 'SIGINT'); return new Promise((done) => setTimeout(done, 3000)) })`,
      ),
      'empty: no file': {},
      'empty: a to-do': js("test.todo('some day')"),
      'empty: all skipped': js("test.skip('later', () => {}); test.todo('some day')"),
    },
  },
  pytest: {
    needs: [pythonModule('pytest')],
    command: [PYTHON, '-m', 'pytest', '--junitxml=report.xml'],
    runs: {
      passing: py(
        `${PASS}@pytest.mark.skip\ndef test_later(): pass\n@pytest.mark.xfail\ndef test_known(): assert 0`,
      ),
      failing: py(`${PASS}def test_bad(): assert 0`),
      'a fixture that fails at the end': py(
        '@pytest.fixture\ndef db():\n  yield\n  assert 0\ndef test_ok(db): pass',
      ),
      'a file that does not load': py(PASS, { 'test_b.py': 'import none' }),
      'an unexpected pass': py(`${PASS}@pytest.mark.xfail(strict=True)\ndef test_known(): pass`),
      'an error in pytest': py(PASS, { 'conftest.py': 'def pytest_runtest_logfinish(): assert 0' }),
      crashing: py(`${PASS}def test_dies(): os._exit(3)`),
      interrupted: py(`${PASS}def test_stops(): raise KeyboardInterrupt\ndef test_next(): pass`),
      'interrupted by pytest.exit': py(`${PASS}def test_stops(): pytest.exit('no database')`),
      'interrupted in a fixture': py(
        `${PASS}@pytest.fixture\ndef db(): raise KeyboardInterrupt\ndef test_stops(db): pass`,
      ),
      'interrupted in a teardown': py(
        `@pytest.fixture\ndef db():\n  yield\n  raise KeyboardInterrupt\ndef test_stops(db): pass`,
      ),
      'empty: no file': {},
      'empty: all skipped': py('@pytest.mark.skip\ndef test_later(): pass'),
    },
  },
  ctest: {
    needs: ['ctest'],
    command: ['ctest', '--output-junit', 'report.xml'],
    runs: {
      passing: ct(`${TRUE}add_test(off /bin/false); set_tests_properties(off PROPERTIES DISABLED 1)`),
      'passing with a skip by status': ct(
        `${TRUE}add_test(skip /bin/false); set_tests_properties(skip PROPERTIES SKIP_RETURN_CODE 1)`,
      ),
      'passing with a skip by output': ct(
        `${TRUE}add_test(skip /bin/echo no); set_tests_properties(skip PROPERTIES SKIP_REGULAR_EXPRESSION no)`,
      ),
      failing: ct(`${TRUE}add_test(bad /bin/false)`),
      'a program that was never built': ct(`${TRUE}add_test(unit ./unit)`),
      'a required file that is missing': ct(
        `${TRUE}add_test(unit /bin/true); set_tests_properties(unit PROPERTIES REQUIRED_FILES none)`,
      ),
      'a folder that is missing': ct(
        `${TRUE}add_test(unit /bin/true); set_tests_properties(unit PROPERTIES WORKING_DIRECTORY none)`,
      ),
      'a configuration that is missing': ct(`${TRUE}add_test(unit NOT_AVAILABLE)`),
      'a program that cannot start': { ...ct(`${TRUE}add_test(unit ./unit)`), unit: '' },
      'a timeout': ct(
        `${TRUE}add_test(slow /bin/sleep 9); set_tests_properties(slow PROPERTIES TIMEOUT 0.1)`,
      ),
      crashing: ct(`${TRUE}add_test(dies /bin/sh -c "kill -KILL $$")`),
      interrupted: ct(`${TRUE}add_test(stops /bin/sh -c "kill -INT $PPID")`),
      'empty: no test': ct(''),
      'empty: all disabled': ct('add_test(off /bin/true); set_tests_properties(off PROPERTIES DISABLED 1)'),
    },
  },
}
