/**
 * The closed word classes that the `names` heuristic needs, in English, Spanish, Portuguese and French.
 * They come from grammar and from the habits of news prose, never from a labelled set.
 */

/** Words that join the parts of one name. An article may follow them: "de la", "of the". */
export const PARTICLES = 'de del da das do dos di della du des van von der den bin ibn of &';

/** A capital on one of these inside a sentence starts a name: "en El Salvador". */
export const ARTICLES = 'el la los las le les the';

/** Prepositions, conjunctions, pronouns, determiners, auxiliaries and weekdays: no name, wherever they stand. */
export const FUNCTION_WORDS = {
  en: `
    a about above across after against all along also although am among an and another any anyone anything are around as
    at be because been before behind being below between both but by can could did despite does during each either even
    every everyone everything for from had has have he her here hers him his how however i if in inside instead into is
    it its just me might must my neither no nobody none nor not nothing of off on once only onto or our out over she
    should since so some someone something such than that their them then there these they this those though through
    throughout to too toward towards under unless unlike until up upon us very was we were what whatever when whenever
    where whereas whether which while who whom whose why with within without would yes yet you your monday tuesday
    wednesday thursday friday saturday sunday`,
  es: `
    ahí ahora al algo alguien alguna algunas alguno algunos algún allá allí ambas ambos ante antes aquel aquella
    aquellas aquello aquellos aquí así aun aunque aún cada como con contra cual cuales cualquier cuando cuanto cuál
    cuáles cuándo cuánta cuántas cuánto cuántos cuya cuyo cómo de del desde después donde durante dónde e ella ellas
    ello ellos en entre eran eres es esa esas ese eso esos esta estaba estaban estamos estas este esto estos estoy está
    están fue fueron ha haber había habían habrá hacia han hasta hay he hemos hubo le les lo mediante mi mientras mis
    mucha muchas mucho muchos muy más mí nada nadie ni ninguna ninguno ningún nos nosotras nosotros nuestra nuestras
    nuestro nuestros nunca o os otra otras otro otros para pero por porque pues que quien quienes quién quiénes qué se
    según ser será serán sería si siempre sin sino sobre solo somos son soy su sus sí sólo también tampoco tan tanto te
    toda todas todavía todo todos tras tu tus tú u un una unas uno unos usted ustedes y ya yo él ésa ése ésta éstas éste
    éstos a no me lunes martes miércoles jueves viernes`,
  pt: `
    ainda ao aos após até com da das depois do dos ela elas ele eles em essa esse eu foi foram há isso isto já mais mas
    muito na nas nem num numa não nós onde ou pela pelas pelo pelos quando quem sem seu seus sua suas também um uma você
    à às é a o as os e de no nos se que para por como desde entre sobre contra durante antes este esta todos porque`,
  fr: `
    afin ainsi alors après au aucun aucune auprès aussi autour autre autres aux avant avec beaucoup ça car ce ceci cela
    celle celles celui cependant certaines certains ces cet cette ceux chacun chacune chaque chez combien comme comment
    contre dans de depuis derrière des dès devant donc dont du durant elle elles en encore enfin ensuite entre envers
    est et eux hors ici il ils je jusque leur leurs lors lorsque lui là ma mais malgré me mes moi mon même ne ni non nos
    notre nous néanmoins on ont or ou oui outre où par parce parfois parmi pas pendant peu plus plusieurs pour pourquoi
    pourtant puis puisque quand quant que quel quelle quelles quelque quelques quels qui quoi rien sa sans se selon ses
    si sinon soit son sont sous sur ta tandis tel telle tes ton tous tout toute toutefois toutes très tu un une vers via
    voici voilà vos votre vous y à a était`,
};

/** Written in capitals in posts, and no acronym of anything. */
export const CHAT_WORDS = 'rt lol lmao omg ok wtf';

/** Abbreviations of everyday nouns, units and times, which alone name nothing. */
export const NO_NAMES = `
  tv hd uhd cd dvd dvr vhs lp ep pc cpu gpu ram usb lcd led oled gps sms sim pin pdf gif html url api faq ai ia vr ar
  wifi vpn dna adn rna hiv vih gdp pib ipo iva vat suv atm id dni ong ngo vip dj diy pr hr mvp mba uci icu
  ad bc bce ce am pm gmt utc est edt pst pdt et cet bst usd eur gbp inc`;

/** Capitalised in English, and no name when they stand alone. */
export const MONTHS = `
  january february march april may june july august september october november december
  jan feb aug sept oct nov dec`;

/** Short forms whose full stop ends no sentence. */
export const ABBREVIATIONS = 'Mr|Mrs|Ms|Dr|Dra|Prof|Sen|Gov|Rep|Gen|Lt|Col|Sgt|Capt|Rev|Sr|Sra|Srta|St|Sta|Mt|Ft';

/** Numbers, adverbs and everyday words: at the start of a sentence their capital says nothing. */
export const OPENERS = `
  one two three four five six seven eight nine ten eleven twelve twenty dozens hundreds thousands millions half first
  second third last next many most more much few several other others less least again almost already always anyway
  back better best breaking due earlier early far former further furthermore get given good great hello hence hey besides
  indeed later let like likewise look make maybe meanwhile moreover near never nevertheless nonetheless now often oh
  otherwise overall perhaps please prior rather read see sometimes soon sorry still take thank thanks therefore thus
  today together tomorrow tonight watch well yesterday asked according based people police officials authorities
  experts analysts sources critics check follow give hi okay stay sure wait will wow yeah

  dos tres cuatro cinco seis siete ocho nueve diez once doce quince veinte treinta cien decenas cientos miles millones
  primero primer primera segundo segunda tercero último última varios varias pocos pocas poco menos cierto ciertos
  ciertas tal tales dicha dichas dicho dichos además anoche apenas asimismo ayer bajo bien buen buena buenas bueno casi
  cerca claro debido dentro detrás encima entonces entretanto frente fuera gracias hola hoy igual incluso jamás junto
  lejos luego mañana mejor ojalá pese pronto quizá quizás respecto salvo tarde dado acerca cabe creo debe deben dice
  dicen dijo era estuvo existe existen hace hacer hizo parece podemos podría puede pueden queremos quiere quiero sigue
  tenemos tener tengo tenía tiene tienen tuvo va vamos van ver voy fuentes expertos autoridades

  agora assim dois duas hoje ontem quatro três veja saiba conheça leia segundo apesar além

  aujourd'hui hier demain deux trois quatre cinq sept huit neuf dix bien déjà grâce suite face selon`;

/** Endings of adverbs, verb forms and abstract nouns, which names seldom have. */
export const COMMON_ENDING =
  /^.{3,}(?:mente|[cs]ión|[cs]iones|ções|ção|mientos?|idad|idades|iendo|[aeií]ndose|[aei]rse|aron|ieron|aban|[aei]mos|[aei]rán?|[^i]ó|ing|[^mr]ed|ally|[^aeil]ly|ely|[st]ions?|ments?)$/;

export function setOf(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
