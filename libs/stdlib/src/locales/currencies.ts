// Intl names and formats currencies, but cannot say which one a country uses.

/** ISO 4217 codes that begin with the code of the country that uses them. */
const NATIONAL =
  'AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF ' +
  'CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL ' +
  'HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD ' +
  'MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR ' +
  'PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP ' +
  'TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST YER ZAR ZMW ZWG';

/** Currencies used by countries that they are not named after. */
const SHARED = {
  EUR: 'AD AT AX BE BG BL CY DE EE ES FI FR GF GP GR HR IE IT LT LU LV MC ME MF MQ MT NL PM PT RE SI SK SM VA XK YT',
  USD: 'AS BQ EC FM GU MH MP PR PW SV TC TL VG VI',
  GBP: 'GG IM JE',
  AUD: 'CC CX KI NF NR TV',
  NZD: 'CK NU PN TK',
  CHF: 'LI',
  DKK: 'FO GL',
  ILS: 'PS',
  XAF: 'CF CG CM GA GQ TD',
  XOF: 'BF BJ CI GW ML NE SN TG',
  XCD: 'AG AI DM GD KN LC MS VC',
  XPF: 'NC PF WF',
};

/** The currency of a country, or ISO 4217's code for "no currency". */
export function currencyOf(country: string): string {
  return (
    NATIONAL.split(' ').find((code) => code.slice(0, 2) === country) ??
    Object.entries(SHARED).find(([, countries]) => countries.split(' ').includes(country))?.[0] ??
    'XXX'
  );
}
