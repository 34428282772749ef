import { type CharSet, LAST_CODE_POINT, range } from './char-set.js'

/**
 * The blocks of Unicode 13, which JavaScript has no property for. Each entry is a first code point and the
 * block's names, and ends where the next begins. An entry without a name is a gap.
 */
const BLOCKS = `
0 basic latin; 80 latin-1 supplement; 100 latin extended-a; 180 latin extended-b; 250 ipa extensions;
2B0 spacing modifier letters; 300 combining diacritical marks; 370 greek and coptic/greek; 400 cyrillic;
500 cyrillic supplement/cyrillic supplementary; 530 armenian; 590 hebrew; 600 arabic; 700 syriac;
750 arabic supplement; 780 thaana; 7C0 nko; 800 samaritan; 840 mandaic; 860 syriac supplement; 870;
8A0 arabic extended-a; 900 devanagari; 980 bengali; A00 gurmukhi; A80 gujarati; B00 oriya; B80 tamil;
C00 telugu; C80 kannada; D00 malayalam; D80 sinhala; E00 thai; E80 lao; F00 tibetan; 1000 myanmar;
10A0 georgian; 1100 hangul jamo; 1200 ethiopic; 1380 ethiopic supplement; 13A0 cherokee;
1400 unified canadian aboriginal syllabics; 1680 ogham; 16A0 runic; 1700 tagalog; 1720 hanunoo; 1740 buhid;
1760 tagbanwa; 1780 khmer; 1800 mongolian; 18B0 unified canadian aboriginal syllabics extended; 1900 limbu;
1950 tai le; 1980 new tai lue; 19E0 khmer symbols; 1A00 buginese; 1A20 tai tham;
1AB0 combining diacritical marks extended; 1B00 balinese; 1B80 sundanese; 1BC0 batak; 1C00 lepcha;
1C50 ol chiki; 1C80 cyrillic extended-c; 1C90 georgian extended; 1CC0 sundanese supplement;
1CD0 vedic extensions; 1D00 phonetic extensions; 1D80 phonetic extensions supplement;
1DC0 combining diacritical marks supplement; 1E00 latin extended additional; 1F00 greek extended;
2000 general punctuation; 2070 superscripts and subscripts; 20A0 currency symbols;
20D0 combining diacritical marks for symbols/combining marks for symbols; 2100 letterlike symbols;
2150 number forms; 2190 arrows; 2200 mathematical operators; 2300 miscellaneous technical;
2400 control pictures; 2440 optical character recognition; 2460 enclosed alphanumerics; 2500 box drawing;
2580 block elements; 25A0 geometric shapes; 2600 miscellaneous symbols; 2700 dingbats;
27C0 miscellaneous mathematical symbols-a; 27F0 supplemental arrows-a; 2800 braille patterns;
2900 supplemental arrows-b; 2980 miscellaneous mathematical symbols-b;
2A00 supplemental mathematical operators; 2B00 miscellaneous symbols and arrows; 2C00 glagolitic;
2C60 latin extended-c; 2C80 coptic; 2D00 georgian supplement; 2D30 tifinagh; 2D80 ethiopic extended;
2DE0 cyrillic extended-a; 2E00 supplemental punctuation; 2E80 cjk radicals supplement; 2F00 kangxi radicals;
2FE0; 2FF0 ideographic description characters; 3000 cjk symbols and punctuation; 3040 hiragana;
30A0 katakana; 3100 bopomofo; 3130 hangul compatibility jamo; 3190 kanbun; 31A0 bopomofo extended;
31C0 cjk strokes; 31F0 katakana phonetic extensions; 3200 enclosed cjk letters and months;
3300 cjk compatibility; 3400 cjk unified ideographs extension a; 4DC0 yijing hexagram symbols;
4E00 cjk unified ideographs; A000 yi syllables; A490 yi radicals; A4D0 lisu; A500 vai;
A640 cyrillic extended-b; A6A0 bamum; A700 modifier tone letters; A720 latin extended-d; A800 syloti nagri;
A830 common indic number forms; A840 phags-pa; A880 saurashtra; A8E0 devanagari extended; A900 kayah li;
A930 rejang; A960 hangul jamo extended-a; A980 javanese; A9E0 myanmar extended-b; AA00 cham;
AA60 myanmar extended-a; AA80 tai viet; AAE0 meetei mayek extensions; AB00 ethiopic extended-a;
AB30 latin extended-e; AB70 cherokee supplement; ABC0 meetei mayek; AC00 hangul syllables;
D7B0 hangul jamo extended-b; D800 high surrogates; DB80 high private use surrogates; DC00 low surrogates;
E000 private use area; F900 cjk compatibility ideographs; FB00 alphabetic presentation forms;
FB50 arabic presentation forms-a; FE00 variation selectors; FE10 vertical forms; FE20 combining half marks;
FE30 cjk compatibility forms; FE50 small form variants; FE70 arabic presentation forms-b;
FF00 halfwidth and fullwidth forms; FFF0 specials; 10000 linear b syllabary; 10080 linear b ideograms;
10100 aegean numbers; 10140 ancient greek numbers; 10190 ancient symbols; 101D0 phaistos disc; 10200;
10280 lycian; 102A0 carian; 102E0 coptic epact numbers; 10300 old italic; 10330 gothic; 10350 old permic;
10380 ugaritic; 103A0 old persian; 103E0; 10400 deseret; 10450 shavian; 10480 osmanya; 104B0 osage;
10500 elbasan; 10530 caucasian albanian; 10570; 10600 linear a; 10780; 10800 cypriot syllabary;
10840 imperial aramaic; 10860 palmyrene; 10880 nabataean; 108B0; 108E0 hatran; 10900 phoenician;
10920 lydian; 10940; 10980 meroitic hieroglyphs; 109A0 meroitic cursive; 10A00 kharoshthi;
10A60 old south arabian; 10A80 old north arabian; 10AA0; 10AC0 manichaean; 10B00 avestan;
10B40 inscriptional parthian; 10B60 inscriptional pahlavi; 10B80 psalter pahlavi; 10BB0; 10C00 old turkic;
10C50; 10C80 old hungarian; 10D00 hanifi rohingya; 10D40; 10E60 rumi numeral symbols; 10E80 yezidi; 10EC0;
10F00 old sogdian; 10F30 sogdian; 10F70; 10FB0 chorasmian; 10FE0 elymaic; 11000 brahmi; 11080 kaithi;
110D0 sora sompeng; 11100 chakma; 11150 mahajani; 11180 sharada; 111E0 sinhala archaic numbers; 11200 khojki;
11250; 11280 multani; 112B0 khudawadi; 11300 grantha; 11380; 11400 newa; 11480 tirhuta; 114E0; 11580 siddham;
11600 modi; 11660 mongolian supplement; 11680 takri; 116D0; 11700 ahom; 11740; 11800 dogra; 11850;
118A0 warang citi; 11900 dives akuru; 11960; 119A0 nandinagari; 11A00 zanabazar square; 11A50 soyombo; 11AB0;
11AC0 pau cin hau; 11B00; 11C00 bhaiksuki; 11C70 marchen; 11CC0; 11D00 masaram gondi; 11D60 gunjala gondi;
11DB0; 11EE0 makasar; 11F00; 11FB0 lisu supplement; 11FC0 tamil supplement; 12000 cuneiform;
12400 cuneiform numbers and punctuation; 12480 early dynastic cuneiform; 12550; 13000 egyptian hieroglyphs;
13430 egyptian hieroglyph format controls; 13440; 14400 anatolian hieroglyphs; 14680; 16800 bamum supplement;
16A40 mro; 16A70; 16AD0 bassa vah; 16B00 pahawh hmong; 16B90; 16E40 medefaidrin; 16EA0; 16F00 miao; 16FA0;
16FE0 ideographic symbols and punctuation; 17000 tangut; 18800 tangut components; 18B00 khitan small script;
18D00 tangut supplement; 18D90; 1B000 kana supplement; 1B100 kana extended-a; 1B130 small kana extension;
1B170 nushu; 1B300; 1BC00 duployan; 1BCA0 shorthand format controls; 1BCB0; 1D000 byzantine musical symbols;
1D100 musical symbols; 1D200 ancient greek musical notation; 1D250; 1D2E0 mayan numerals;
1D300 tai xuan jing symbols; 1D360 counting rod numerals; 1D380; 1D400 mathematical alphanumeric symbols;
1D800 sutton signwriting; 1DAB0; 1E000 glagolitic supplement; 1E030; 1E100 nyiakeng puachue hmong; 1E150;
1E2C0 wancho; 1E300; 1E800 mende kikakui; 1E8E0; 1E900 adlam; 1E960; 1EC70 indic siyaq numbers; 1ECC0;
1ED00 ottoman siyaq numbers; 1ED50; 1EE00 arabic mathematical alphabetic symbols; 1EF00; 1F000 mahjong tiles;
1F030 domino tiles; 1F0A0 playing cards; 1F100 enclosed alphanumeric supplement;
1F200 enclosed ideographic supplement; 1F300 miscellaneous symbols and pictographs; 1F600 emoticons;
1F650 ornamental dingbats; 1F680 transport and map symbols; 1F700 alchemical symbols;
1F780 geometric shapes extended; 1F800 supplemental arrows-c; 1F900 supplemental symbols and pictographs;
1FA00 chess symbols; 1FA70 symbols and pictographs extended-a; 1FB00 symbols for legacy computing; 1FC00;
20000 cjk unified ideographs extension b; 2A6E0; 2A700 cjk unified ideographs extension c;
2B740 cjk unified ideographs extension d; 2B820 cjk unified ideographs extension e;
2CEB0 cjk unified ideographs extension f; 2EBF0; 2F800 cjk compatibility ideographs supplement; 2FA20;
30000 cjk unified ideographs extension g; 31350; E0000 tags; E0080; E0100 variation selectors supplement;
E01F0; F0000 supplementary private use area-a; 100000 supplementary private use area-b;`

/** Java's constants for these blocks kept their older names, so Java rejects these forms. */
const NO_CONSTANTS = ['greek_and_coptic', 'cyrillic_supplement', 'combining_diacritical_marks_for_symbols']

/** Java accepts a block's name in any letter case: unchanged, without spaces, or with underscores. */
export function blockNamed(name: string): CharSet | undefined {
  const wanted = name.toLowerCase()
  const entries = [...BLOCKS.matchAll(/([\dA-F]+) ?([^;]*);/g)]
  const index = entries.findIndex(([, , names = '']) =>
    names.split('/').flatMap(nameVariants).includes(wanted),
  )
  if (wanted === '' || NO_CONSTANTS.includes(wanted) || index < 0) return undefined
  const [first = 0, next = LAST_CODE_POINT + 1] = entries
    .slice(index)
    .map(([, start = '']) => parseInt(start, 16))
  return range(first, next - 1)
}

function nameVariants(name: string): string[] {
  return [name, name.replaceAll(' ', ''), name.replace(/[ -]/g, '_')]
}
