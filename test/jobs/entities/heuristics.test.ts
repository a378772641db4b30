import { expect, test } from 'vitest';
import { entityFinder } from '../../../shared/jobs/entities/finder.ts';

function found(heuristic, text) {
  return entityFinder([], { heuristic })(text).mentions.map(({ start, end }) => text.slice(start, end));
}

test.each([
  ['cwh', ['El Banco', 'España', 'Ávila', 'ONU']],
  ['cvh', ['El', 'España', 'Ávila', 'ONU']],
  ['cch', ['Banco']],
  ['names', ['Banco de España', 'Ávila', 'ONU']],
])('%s picks its own candidates', (heuristic, names) => {
  expect(found(heuristic, 'El Banco de España abre en Ávila, dice la ONU.')).toEqual(names);
});

test.each([
  ['Ayer llegó a La Coruña. Sin embargo, ¿Dónde está Ñuble?', ['La Coruña', 'Ñuble']],
  ['Destacó que Punta del Este crece. Finalmente, calló.', ['Punta del Este']],
  ['el Ministerio de Pesca y Turismo visita Lima y Quito', ['Ministerio de Pesca y Turismo', 'Lima', 'Quito']],
  ['la UGT de Soria y EE. UU. firman', ['UGT', 'Soria', 'EE. UU.']],
  ["On Monday Northwind's board left the Bank of the Isles in March.", ['Northwind', 'Bank of the Isles']],
  ["I'm told the WHO and the US disagree. It's odd.", ['WHO', 'US']],
  ['It sells in the U.S. The iPhone, AT&T and Covid-19 follow.', ['U.S.', 'iPhone', 'AT&T', 'Covid-19']],
  ["President John F. Kennedy flew from St. Louis to O'Hare", ['John F. Kennedy', 'St. Louis', "O'Hare"]],
  ['a print by Leonardo Da Vinci', ['Leonardo Da Vinci']],
  ['Northwind Is In Lima', ['Northwind', 'Lima']],
  [
    "L'Orvanie vote. Selon lui, il parle d'Orvanie avec l'Union européenne.",
    ['Orvanie', 'Orvanie', 'Union européenne'],
  ],
  [
    'Dans la soirée, il quitte la mer Noire. Cependant, Marlo Venn est chez L’Oréal.',
    ['mer Noire', 'Marlo Venn', 'L’Oréal'],
  ],
  ['OSLO (NTB) - Doctors said that in October Zubaq left pic.twitter.com/Z83Uu', ['OSLO', 'NTB', 'Zubaq']],
  ['Marlo Venn Wins Big Vote In Norway', ['Marlo Venn', 'Norway']],
  ['Lima\nQuito', ['Lima', 'Quito']],
  ['nothing here, 123', []],
])('names reads %j', (text, names) => {
  expect(found('names', text)).toEqual(names);
});

test('an endless run of capitals is no name and exhausts no stack', () => {
  expect(found('names', 'Abc '.repeat(50_000))).toEqual([]);
  expect(found('cwh', 'Abc '.repeat(50_000)).join(' ')).toHaveLength(199_999);
});
