"""The words by which columns and labels are recognised, in the major languages.

Each list matches whole words of `folded` text. A `*` stands for any letters, and `_` for a space.
Chinese, Japanese, Korean and Thai entries match anywhere, as those scripts do not part words.
"""

from __future__ import annotations

import re
import unicodedata
from functools import cached_property, lru_cache

_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")
_PLAIN = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "đ": "d"})
_WORD = re.compile(r"[^\W_]+|[%#]")


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Lower case, without accents or punctuation."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).translate(_PLAIN)
        text = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return " ".join(_WORD.findall(text))


def spelled_out(text: str) -> str:
    """`folded`, with “TimeDim” and “cases2019” as two words."""
    return folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|(?<=\d)(?=[A-Za-z]{3})", " ", text[:400]))


class Words:
    def __init__(self, entries: str) -> None:
        self._entries = entries

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        spaced: list[str] = []
        unspaced: list[str] = []
        for entry in self._entries.split():
            pattern = r"\w*".join(map(folded, entry.split("*")))
            (unspaced if _UNSPACED.search(pattern) else spaced).append(pattern)
        return re.compile("|".join([rf"(?<!\S)(?:{'|'.join(spaced)})(?!\S)", *unspaced]))

    def occur_in(self, text: str) -> bool:
        return self._pattern.search(spelled_out(text)) is not None

    def make_up(self, text: str) -> bool:
        """Whether the text holds these words and no others."""
        words = spelled_out(text)
        return bool(words) and not self._pattern.sub("", words).strip()


YEAR = Words(
    """year years yr yyyy *year fy année années an annee año años anio ano anno jahr *jahr jaar år
    vuosi rok év yıl год года годы рік година έτος سنة السنة عام العام سال שנה वर्ष साल tahun năm
    mwaka godina leto aasta gads metai 年 연도 년 ปี"""
)
PERIOD = Words(
    """period* time tid zeit zeitraum season saison temporada stagione okres dönem период період
    cohort* kohort* cohorte coorte 期間 时间 時点"""
)
DATE = Words("date dates datum fecha data dato tarih дата tanggal ngày تاريخ 日期 日付 날짜")
MONTH = Words(
    """month months mm mois mes meses mese monat *monat maand månad måned miesiąc měsíc ay месяц
    місяць bulan tháng شهر الشهر 月 월"""
)
WEEK = Words(
    """week weeks wk *week semaine semana settimana woche *woche kw vecka uke uge viikko tydzień
    týden hafta неделя тиждень minggu tuần 週 周"""
)
QUARTER = Words("quarter qtr trimestre quartal kwartaal kwartał kvartal квартал 季度 四半期 분기")
DAY = Words("day dd jour día giorno tag dag dzień день 日")
# Words that go with a year, as in “2018/19 school year”, and leave it a year.
YEAR_TYPE = Words(
    """school academic fiscal financial calendar birth scolaire escolar jahrgang cy sy est estimat*
    provis* prelim* revised vorläufig* final"""
)
# “Month of notification” holds months, though “notifications” are cases.
EVENT = Words("notification notificación notificação notifica erkrankungs* 发病 發病 발생")
# Weeks and months that are counted, or that are an age.
DURATION = Words("weeks_report* months_report* number_of old")
UNDATED = Words(
    "unknown not_stated ign ignorad* branco unbekannt desconocid* inconnu* onbekend 不明 不詳"
)
# A date that says when the table was made, not what it is about.
BOOKKEEPING = Words(
    "updat* modif* publish* publication extract* export* latest sortable range revis* version stand"
)

COVERAGE = Words(
    """coverage* cov cvg uptake couverture* cobertura* copertur* *impfquote* durchimpfung*
    impfrate* *abdeckung *vaccinatiegraad *dekking* *täckning *dekning *dækning *tilslutning
    *kattavuus wyszczepi* zaszczepi* proočkovanost átoltottság acoperire kapsayıcılı* aşılama*
    охват* охоплен* обхват obuhvat κάλυψη تغطية التغطية پوشش כיסוי התחסנות कवरेज cakupan bao_phủ
    wuenic vaccination_rate* immunization_rate* immunisation_rate* taux_de_vaccination
    tasa_de_vacunación taxa_de_vacinação precijepljenost precepljenost zaočkovanos* hõlmatus
    aptvere aprėptis 接種率 接种率 覆盖率 覆蓋率 実施率 접종률 ครอบคลุม"""
)
GOAL = Words("target goal threshold objectif meta objetivo obiettivo ziel* 目標 目标")
VACCINE = Words(
    """*vaccin* vacun* vacina* vax* immuni* imuni* inmuni* *impf* szczepi* očkov* aşı rokot*
    vaksin* вакцин* привив* привит* щеплен* تطعيم التطعيم टीका* tiêm antigen* mcv* mmr* dtp* dpt*
    dtap* bcg hepb* hib* pol3 ipv* opv* pcv* rcv* hpv* penta*
    ror srp bmr 接種 接种 疫苗 ワクチン 접종"""
)
INCIDENCE = Words(
    """case cases *cases inc inciden* notif* infection* infected cas caso casos casi fälle *fälle
    faelle *faelle fallzahl* inzidenz* erkrank* meldungen gevallen meldingen *tilfeller *tilfælde
    sjukdomsfall fall tapaukset zachorowa* zapadalność przypadk* případ* esetek cazuri vaka* olgu*
    *tapauks* tapausmäärä ilmaantuvuus forekomst случа* заболе* захвор* випадк* κρούσματα حالات
    الحالات موارد מקרים תחלואה मामले kasus ca_mắc số_ca
    morbid* 病例 发病 發病 患者 報告数 报告数 罹患 症例 발생 환자
    ผู้ป่วย"""
)
DISEASE = Words(
    """disease* condition maladie* enfermedad* doença* agravo malattia krankheit* ziekte sykdom
    sygdom sjukdom choroba болезнь mässling meslinger mæslinger kikhosta kikhoste kighoste measles
    rougeole sarampión sarampo morbillo masern mazelen odra корь кір pertussis whooping coqueluche
    tos_ferina tosferina pertosse keuchhusten kinkhoest krztusiec коклюш mumps rubella diphtheria
    polio 麻疹 麻しん 百日咳 疾病 홍역"""
)
UNCERTAINTY = Words(
    """lower upper low high lo hi ci lci uci lcl ucl cl95 confidence bound se stderr sd error moe
    inférieur* supérieur* inferior* superior* untere* obere* ic ki"""
)
OUTCOME = Words(
    """death* died mortal* fatal* décès muertes defunciones óbitos decessi morti todes* sterbe*
    смерт* умер* hospitali* admissions cumul* acumul* kumul* unvaccinated exempt* dropout 死亡
    not_vaccinated not_immuni* non_vaccin* no_vacuna* ungeimpft* refus* change difference 累計
    累计 累積 cum non*vaccin* ongevaccin* ovaccin* uvaccin* overleden sterfte zgony kuolleet 사망"""
)
HEADCOUNT = Words(
    """population* pop población população popolazione *bevölkerung* einwohner* bevolking населен*
    *bevoelkerung* populatie befolkning väestö ludność habitant* denominator numerator target
    eligible births doses dosis dosen sample_size surveyed weeks_report* months_report*
    completeness 人口 인구"""
)
NUMBER = Words("number numbers no n num count counts nombre número anzahl aantal antal число #")
RATE = Words(
    "rate rates per taux tasa taxa tasso pour por pro je inciden* inzidenz* на 100* million 率"
)
PERCENT = Words(
    """% percent* pct perc pc pourcent* porcent* percentu* prozent* procent* процент* proportion
    share fraction anteil"""
)
VALUE = Words(
    """value values val valeur valor valore wert waarde värde verdi wartość hodnota значение
    estimate estimates observation 値 值"""
)
MAIN_VALUE = Words("obs_value *numeric num_value data_value")
TOTAL = Words(
    """total* subtotal sum all overall average mean median annual gesamt* insgesamt summe zusammen
    totaal ensemble moyenne promedio média mittel* razem ogółem celkem toplam итого всего всього
    合計 合计 总计 総数 計 합계"""
)

# Columns whose labels are different things, which must never be read as one series.
PLACE = Words(
    """country countries entity location* area* region regions state province county district nation
    geo geogra* place name cname iso spatial* pays país paese land bundesland kreis estado uf
    municíp* provincia departamento département regione região regio regios town city gemeinde
    gemeente kommun kommune kanton canton województwo kraj страна регион область 国 地区 都道府県"""
)
INDICATOR = Words("indicator* indicateur indicador indikator series measure metric variable")
UNIT = Words("unit units uom unité unidad unidade einheit")
# Columns of numbers that are labels.
CODE = Words(
    """id code codes cod código codigo codice fips ags ibge m49 index age edad idade alter dose sex
    unnamed"""
)
REMARK = Words(
    """note notes *note *notes nota notas flag* status comment* remark* source* fuente fonte quelle
    anmerkung* bemerkung* hinweis* observaci* observaç* примечан* provisional trend compared symbol
    decimals multiplier mult left_out islatest delay 備考 备注"""
)

MISSING = Words(
    """na n_a nan null none nil missing unknown nd n_d nr n_r ns nc n_c k_a s_d s_i sd x c z u
    nreq no_data not_available not_applicable not_reported no_report unavailable
    suppressed sin_datos sin_dato sem_dados sem_informação non_disponible keine_angabe
    keine_daten н_д нет_данных b_d 不明 不詳 tbc tbd pending not_known not_stated not_collected
    no_disponible sin_información não_disponível non_disponibile unbekannt onbekend brak_danych"""
)

_MONTH_NAMES = """
    january janvier enero janeiro gennaio januar januari jänner styczeń ocak январь января січень
    february février febrero fevereiro febbraio februar februari luty şubat февраль февраля лютий
    march mars marzo março märz mrz maart mrt marzec mart март марта березень
    april avril abril aprile kwiecień nisan апрель апреля квітень
    may mai mayo maio maggio mei maj mayıs май мая травень
    june juin junio junho giugno juni czerwiec haziran июнь июня червень
    july juillet julio julho luglio juli lipiec temmuz июль июля липень
    august août agosto augustus augusti sierpień ağustos август августа серпень
    september septembre septiembre setembro settembre wrzesień eylül сентябрь сентября вересень
    october octobre octubre outubro ottobre oktober październik ekim октябрь октября жовтень
    november novembre noviembre novembro listopad kasım ноябрь ноября листопад
    december décembre diciembre dezembro dicembre dezember grudzień aralık декабрь декабря грудень
"""
# Names and their abbreviations. “jui” could be June or July.
MONTHS = {
    folded(name)[:length]: month
    for month, names in enumerate(_MONTH_NAMES.strip().splitlines(), 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if folded(name)[:length] != "jui"
}


ROMAN = {
    numeral: number
    for number, numeral in enumerate(
        ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"), 1
    )
}


def is_known(word: str) -> bool:
    """Whether a word shows that a text was decoded rightly."""
    lists = (YEAR, PERIOD, COVERAGE, VACCINE, INCIDENCE, DISEASE, PLACE, HEADCOUNT)
    regular = word.islower() or word.isupper() or word.istitle() or word.lower() == word
    return regular and any(words.occur_in(word) for words in lists)
