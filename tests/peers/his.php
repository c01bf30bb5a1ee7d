<?php
// A hospital system on PHP's own SoapServer. It saves each card as PHP decoded it.
//   GET /STYLE?wsdl[&address=URL]    POST /STYLE[?fault|?notice|?false]    POST /rest
$folder = getenv('HIS_FOLDER');
$style = trim(parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH), '/');
if (($_SERVER['PHP_AUTH_USER'] ?? '') !== 'his' || $_SERVER['PHP_AUTH_PW'] !== getenv('HIS_PASSWORD')) {
    header('WWW-Authenticate: Basic realm="HIS"', true, 401);
    exit('Unauthorized');
}

function save(array $card): void {
    $file = sprintf('%s/%d.json', $GLOBALS['folder'], hrtime(true));
    file_put_contents("$file.part", json_encode($card));
    rename("$file.part", $file);
}

if ($style === 'rest') {
    save(json_decode(file_get_contents('php://input'), true));
    exit('{"saved": true}');
}
$wsdl = "$folder/" . basename($style) . '.wsdl';
if (!is_file($wsdl)) {
    http_response_code(404);
    exit('Not found');
}
if ($_SERVER['REQUEST_METHOD'] === 'GET') {
    header('Content-Type: text/xml; charset=utf-8');
    $address = htmlspecialchars($_GET['address'] ?? "http://{$_SERVER['HTTP_HOST']}/$style");
    exit(str_replace('@ADDRESS@', $address, file_get_contents($wsdl)));
}

function ksmSend($argument) {
    if (isset($_GET['fault'])) throw new SoapFault('Server', 'Błąd: nieznany pacjent');
    $isDocument = str_starts_with($GLOBALS['style'], 'doc');
    $card = (array) ($isDocument ? $argument->ksm ?? $argument : $argument);
    foreach (['ksm_ekg', 'ksm_pdf'] as $name) {
        // Where the WSDL says base64Binary, PHP has decoded it.
        if (preg_match('~^(\x89PNG|%PDF)~', $card[$name] ?? '')) $card[$name] = base64_encode($card[$name]);
    }
    save($card);
    $result = isset($_GET['false']) ? 'false' : 'OK';
    return $isDocument ? ['return' => $result] : $result;
}

ob_start();
$server = new SoapServer($wsdl, ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->addFunction('ksmSend');
$server->handle();
$reply = ob_get_clean();
header_remove('Content-Length');
echo isset($_GET['notice']) ? "<br />\n<b>Notice</b>: Undefined index\n" : '', $reply;
